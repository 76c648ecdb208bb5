"""The per-pixel loops of a stream. The receiver checks every range before it calls them."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32, uint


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
def mix_in_white(out: ptr32, source: ptr32, count: int):
    """For a strip with no white die: add W to each of R, G and B, up to 255."""
    for index in range(count):
        word = source[index]
        white = word >> 24 & 255
        mixed = 0
        for channel in range(3):
            value = (word >> 8 * channel & 255) + white
            mixed |= (value if value < 255 else 255) << 8 * channel
        out[index] = mixed
