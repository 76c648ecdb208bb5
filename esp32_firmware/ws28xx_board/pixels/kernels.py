"""The arithmetic and per-pixel loops of the output stage. Nothing here checks a bound: Frame does.

A picture holds one word a pixel, 0xWWRRGGBB, which the kernels read as the bytes B, G, R, W. A
curve turns each into linear light from 0 to 65536. Light times a channel's scale fills 32 bits,
and the top 8 or 16 of them go on the wire. Viper keeps only its first two locals in registers, so
those are the pointers.
"""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr16, ptr32, uint

# Fractions are whole numbers, in which this stands for 1: floats would allocate in a frame.
ONE = const(1 << 14)

# The words of a strip's `plan`. Gain and shares are fractions.
GAIN = const(0)  # of the current limit
ROUNDING = const(1)  # added before the cut to the wire's bits; 2**23 is half an 8-bit step
AT = const(2)  # where on the wire position 0 is
STRIDE = const(3)  # from one position to the next
REVERSED = const(4)
OFFSETS = const(5)  # of R, G, B, white and warm white in a pixel; with one white, both are its
_SHARES = const(10)  # the current of R, G and B, against the strongest
SERIES = const(13)
_SOURCES = const(14)  # which byte of a picture's word goes first, second and third
WIDE = const(17)  # a die has 16 bits
DIES = const(18)
START = const(19)  # where the first physical pixel is
PIXEL_BYTES = const(20)  # from one of those to the next
_TABLE = const(21)  # from here on, a long strip has room for 256 channel values

# The golden ratio spreads dither's thresholds evenly over any run of pixels. They never move, so
# a fading pixel steps once and cannot flicker.
GOLDEN = const(0x9E3779)

TABLE_PAYS = const(256)  # pixels


@micropython.viper
def ratio(part: int, whole: int) -> int:
    """part / whole in units of ONE: rounded down, and at most ONE."""
    if part >= whole:
        return ONE
    while whole > 0xFFFF:
        whole = (whole >> 1) + (whole & 1)
        part >>= 1
    return part * ONE // whole


@micropython.viper
def portion(value: int, share: int) -> int:
    """value * share / ONE, rounded down."""
    return (value >> 14) * share + ((value & ONE - 1) * share >> 14)


@micropython.viper
def encode_8bit(
    pixel: ptr8, out: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales, dithered: int
):
    """out = (curve[value] * scale * gain + rounding) >> 24. Dither moves the rounding along."""
    red = int(scales[0]) * plan[GAIN] >> 14
    green = int(scales[1]) * plan[GAIN] >> 14
    blue = int(scales[2]) * plan[GAIN] >> 14
    red_at, green_at, blue_at = plan[OFFSETS], plan[OFFSETS + 1], plan[OFFSETS + 2]
    dither = GOLDEN if dithered and plan[ROUNDING] else 0
    rounding = plan[ROUNDING] + first * dither & 0xFFFFFF
    step = 0 - plan[STRIDE] if plan[REVERSED] else plan[STRIDE]
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    out = ptr8(uint(out) + plan[AT] + step * first)
    if end - first > TABLE_PAYS and red == green and red == blue and not dither:
        # On a long run it is cheaper to work out each of the 256 answers once.
        table = ptr8(uint(plan) + 4 * _TABLE)
        for value in range(256):
            table[value] = curve[value] * red + rounding >> 24
        while uint(pixel) < stop:
            out[red_at] = table[pixel[2]]
            out[green_at] = table[pixel[1]]
            out[blue_at] = table[pixel[0]]
            pixel = ptr8(uint(pixel) + 4)
            out = ptr8(uint(out) + step)
    while uint(pixel) < stop:
        out[red_at] = curve[pixel[2]] * red + rounding >> 24
        out[green_at] = curve[pixel[1]] * green + rounding >> 24
        out[blue_at] = curve[pixel[0]] * blue + rounding >> 24
        rounding = rounding + dither & 0xFFFFFF
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)


@micropython.viper
def encode_16bit(
    pixel: ptr8, out: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales, dithered: int
):
    """As encode_8bit, but 16 bits a channel with the high byte first. These need no dither."""
    red = int(scales[0]) * plan[GAIN] >> 14
    green = int(scales[1]) * plan[GAIN] >> 14
    blue = int(scales[2]) * plan[GAIN] >> 14
    rounding = plan[ROUNDING] >> 8
    step = 0 - plan[STRIDE] if plan[REVERSED] else plan[STRIDE]
    red_at, green_at, blue_at = plan[OFFSETS], plan[OFFSETS + 1], plan[OFFSETS + 2]
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    at = uint(out) + plan[AT] + step * first
    if end - first > TABLE_PAYS and red == green and red == blue:
        out = ptr8(uint(plan) + 4 * _TABLE)
        table = ptr16(out)
        for value in range(256):
            light = curve[value] * red + rounding >> 16
            out[1] = light
            out[0] = light >> 8
            out = ptr8(uint(out) + 2)
        # Every offset on a 16-bit wire is even, as an ESP32 needs for these stores.
        out = ptr8(at)
        one, two, three = plan[_SOURCES], plan[_SOURCES + 1], plan[_SOURCES + 2]
        while uint(pixel) < stop:
            ptr16(out)[0] = table[pixel[one]]
            ptr16(out)[1] = table[pixel[two]]
            ptr16(out)[2] = table[pixel[three]]
            pixel = ptr8(uint(pixel) + 4)
            out = ptr8(uint(out) + step)
    while uint(pixel) < stop:
        out = ptr8(at + red_at)
        light = curve[pixel[2]] * red + rounding >> 16
        out[1] = light
        out[0] = light >> 8
        out = ptr8(at + green_at)
        light = curve[pixel[1]] * green + rounding >> 16
        out[1] = light
        out[0] = light >> 8
        out = ptr8(at + blue_at)
        light = curve[pixel[0]] * blue + rounding >> 16
        out[1] = light
        out[0] = light >> 8
        pixel = ptr8(uint(pixel) + 4)
        at += step


@micropython.viper
def load_summed(pixel: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales) -> int:
    """The sum of curve[value] * scale * share >> 16 over every channel, rounded up."""
    red = int(scales[0]) * plan[_SHARES] + 0x3FFF >> 14
    green = int(scales[1]) * plan[_SHARES + 1] + 0x3FFF >> 14
    blue = int(scales[2]) * plan[_SHARES + 2] + 0x3FFF >> 14
    r = g = b = 0
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    if red == green and red == blue:  # as for any effect on a plain strip: one sum will do
        last = stop - 4
        while uint(pixel) < last:
            r += (
                curve[pixel[0]]
                + curve[pixel[1]]
                + curve[pixel[2]]
                + curve[pixel[4]]
                + curve[pixel[5]]
                + curve[pixel[6]]
            )
            pixel = ptr8(uint(pixel) + 8)
    while uint(pixel) < stop:
        r += curve[pixel[2]]
        g += curve[pixel[1]]
        b += curve[pixel[0]]
        pixel = ptr8(uint(pixel) + 4)
    total = (r >> 16) * red + (g >> 16) * green + (b >> 16) * blue + 3
    total += (r & 0xFFFF) * red >> 16 & 0xFFFF
    total += (g & 0xFFFF) * green >> 16 & 0xFFFF
    return total + ((b & 0xFFFF) * blue >> 16 & 0xFFFF)


@micropython.viper
def load_in_series(pixel: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales) -> int:
    """As load_summed, but of each pixel only the largest counts."""
    red = int(scales[0]) * plan[_SHARES] + 0x3FFF >> 14
    green = int(scales[1]) * plan[_SHARES + 1] + 0x3FFF >> 14
    blue = int(scales[2]) * plan[_SHARES + 2] + 0x3FFF >> 14
    total = end - first
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    while uint(pixel) < stop:
        r = uint(curve[pixel[2]] * red) >> 16
        g = uint(curve[pixel[1]] * green) >> 16
        b = uint(curve[pixel[0]] * blue) >> 16
        r = r if r > g else g
        total += int(r if r > b else b)
        pixel = ptr8(uint(pixel) + 4)
    return total


@micropython.viper
def darken(picture: ptr32, positions: ptr16, count: int):
    for index in range(count):
        picture[positions[index]] = 0


@micropython.viper
def expand_pulses(out: ptr32, wire: ptr8, count: int, pairs: ptr32, words: int):
    """For each bit, copy one of two runs of `words` words from `pairs`: the second for a 1."""
    for index in range(count):
        byte = wire[index] | 0x100
        while byte < 0x10000:
            pair = ptr32(uint(pairs) + (byte >> 7 & 1) * words * 4)
            out[0] = pair[0]
            out[1] = pair[1]
            if words == 4:
                out[2] = pair[2]
                out[3] = pair[3]
            out = ptr32(uint(out) + words * 4)
            byte <<= 1
