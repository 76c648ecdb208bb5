"""Pictures, and the loops that put one together. Callers pass ranges inside both pictures."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32, uint


def new(length: int) -> "array[int]":
    # From a range, the array is sized once and needs no second buffer to copy from.
    picture = array("I", range(length))
    fill(picture, 0, length, 0)
    return picture


@micropython.viper
def fill(out: ptr32, index: int, end: int, rgb: int):
    while index < end:
        out[index] = rgb
        index += 1


@micropython.viper
def copy(out: ptr32, index: int, end: int, source: ptr32):
    while index < end:
        out[index] = source[index]
        index += 1


@micropython.viper
def flip(out: ptr32, index: int, end: int):
    end -= 1
    while index < end:
        out[index], out[end] = out[end], out[index]
        index += 1
        end -= 1


@micropython.viper
def blend(new: ptr8, old: ptr8, first: int, end: int, red: int, green: int, blue: int):
    """Move each channel of `new` towards `old`, by that channel's weight out of 256."""
    stop = uint(new) + 4 * end
    new = ptr8(uint(new) + 4 * first)
    old = ptr8(uint(old) + 4 * first)
    while uint(new) < stop:
        new[2] += (old[2] - new[2]) * red + 128 >> 8
        new[1] += (old[1] - new[1]) * green + 128 >> 8
        new[0] += (old[0] - new[0]) * blue + 128 >> 8
        new = ptr8(uint(new) + 4)
        old = ptr8(uint(old) + 4)


@micropython.viper
def unpack(pixel: ptr8, data: ptr8, at: int, count: int, first_byte: int, channels: int):
    """Put data[at:at + count] into a picture, as bytes of R, G, B (and W) from `first_byte` on."""
    pixel = ptr8(uint(pixel) + first_byte // channels * 4)
    channel = first_byte % channels
    data = ptr8(uint(data) + at)
    stop = uint(data) + count
    while uint(data) < stop:
        pixel[2 - channel & 3] = data[0]
        data = ptr8(uint(data) + 1)
        channel += 1
        if channel == channels:
            channel = 0
            pixel = ptr8(uint(pixel) + 4)


@micropython.viper
def mix_in_white(out: ptr32, first: int, end: int, source: ptr32):
    """For a strip with no white die: add W to each of R, G and B, up to 255."""
    for index in range(first, end):
        word = source[index]
        white = word >> 24 & 255
        mixed = 0
        for channel in range(3):
            value = (word >> 8 * channel & 255) + white
            mixed |= (value if value < 255 else 255) << 8 * channel
        out[index] = mixed


@micropython.viper
def undo_curve(picture: ptr8, first: int, end: int, curve: ptr32):
    """Turn linear values into those that come nearest to the same light through `curve`."""
    for at in range(4 * first, 4 * end):
        light = picture[at] * 257
        if light:
            value = 0
            step = 128
            while step:
                if curve[value + step - 1] + curve[value + step] <= 2 * light:
                    value += step
                step >>= 1
            picture[at] = value
