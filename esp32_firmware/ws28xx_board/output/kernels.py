"""The per-pixel loops of the output stage. Nothing here checks a bound: Frame does.

A picture holds one word a pixel, 0xWWRRGGBB, which the kernels read as the bytes B, G, R, W. A
curve turns each into linear light from 0 to 65536. Light times a channel's scale fills 32 bits,
and the top 8 or 16 of them go on the wire. Viper keeps only its first two locals in registers, so
those are the pointers.
"""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr16, ptr32, uint


@micropython.viper
def encode_8bit(
    pixel: ptr8,
    out: ptr8,
    curve: ptr32,
    offsets: ptr8,
    first: int,
    end: int,
    at: int,
    step: int,
    red: int,
    green: int,
    blue: int,
    rounding: int,
    dither: int,
):
    """out = (curve[value] * scale + rounding) >> 24, with `rounding` moved on by each pixel.

    Pixel 0 goes to out[at], and each further one `step` on. `offsets` places R, G, B and W in it.
    """
    red_at = offsets[0]
    green_at = offsets[1]
    blue_at = offsets[2]
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    out = ptr8(uint(out) + at + step * first)
    rounding += first * dither
    while uint(pixel) < stop:
        rounding &= 0xFFFFFF
        out[red_at] = curve[pixel[2]] * red + rounding >> 24
        out[green_at] = curve[pixel[1]] * green + rounding >> 24
        out[blue_at] = curve[pixel[0]] * blue + rounding >> 24
        rounding += dither
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)


@micropython.viper
def encode_16bit(
    pixel: ptr8,
    out: ptr8,
    curve: ptr32,
    offsets: ptr8,
    first: int,
    end: int,
    at: int,
    step: int,
    red: int,
    green: int,
    blue: int,
    rounding: int,
    dither: int,
):
    """As encode_8bit, but 16 bits a channel with the high byte first. These need no dither."""
    rounding >>= 8
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    out = ptr8(uint(out) + at + step * first)
    while uint(pixel) < stop:
        light = curve[pixel[2]] * red + rounding
        out[offsets[0]] = light >> 24
        out[offsets[0] + 1] = light >> 16
        light = curve[pixel[1]] * green + rounding
        out[offsets[1]] = light >> 24
        out[offsets[1] + 1] = light >> 16
        light = curve[pixel[0]] * blue + rounding
        out[offsets[2]] = light >> 24
        out[offsets[2] + 1] = light >> 16
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)


@micropython.viper
def encode_rgbw(
    pixel: ptr8,
    out: ptr8,
    curve: ptr32,
    offsets: ptr8,
    first: int,
    end: int,
    at: int,
    step: int,
    red: int,
    green: int,
    blue: int,
    rounding: int,
    dither: int,
):
    """As encode_8bit, but what R, G and B have in common moves to the white die.

    A pixel that brings a W of its own, as a stream's may, keeps its channels apart.
    """
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    out = ptr8(uint(out) + at + step * first)
    rounding += first * dither
    while uint(pixel) < stop:
        rounding &= 0xFFFFFF
        r = uint(curve[pixel[2]] * red)
        g = uint(curve[pixel[1]] * green)
        b = uint(curve[pixel[0]] * blue)
        if pixel[3]:
            w = uint(curve[pixel[3]] * green)
        else:
            w = r if r < g else g
            w = w if w < b else b
            r -= w
            g -= w
            b -= w
        out[offsets[0]] = r + rounding >> 24
        out[offsets[1]] = g + rounding >> 24
        out[offsets[2]] = b + rounding >> 24
        out[offsets[3]] = w + rounding >> 24
        rounding += dither
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)


@micropython.viper
def load_summed(
    pixel: ptr8, curve: ptr32, first: int, end: int, red: int, green: int, blue: int
) -> int:
    """The sum of curve[value] * weight >> 16 over every channel, rounded up."""
    r = g = b = 0
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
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
def load_by_pixel(
    pixel: ptr8, curve: ptr32, first: int, end: int, red: int, green: int, blue: int, series: int
) -> int:
    """As load_summed, for dies in series (the largest counts) or else for a white die."""
    total = end - first
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    while uint(pixel) < stop:
        r = uint(curve[pixel[2]] * red) >> 16
        g = uint(curve[pixel[1]] * green) >> 16
        b = uint(curve[pixel[0]] * blue) >> 16
        if series:
            r = r if r > g else g
            r = r if r > b else b
            if pixel[3]:
                w = uint(curve[pixel[3]] * green) >> 16
                r = r if r > w else w
            total += int(r)
        elif pixel[3]:
            total += int(r + g + b + (uint(curve[pixel[3]] * green) >> 16)) + 3
        else:
            w = r if r < g else g
            w = w if w < b else b
            total += int(r + g + b - w - w) + 2
        pixel = ptr8(uint(pixel) + 4)
    return total


@micropython.viper
def load_on_wire(
    wire: ptr8, shares: ptr16, at: int, count: int, stride: int, size: int, width: int, series: int
) -> int:
    """The load of encoded pixels: `size` bytes each, `width` a channel, weighted by `shares`."""
    total = 0
    for _ in range(count):
        load = channel = 0
        offset = at
        while offset < at + size:
            level = wire[offset] << 8
            if width == 2:
                level += wire[offset + 1]
            level = level * shares[channel] >> 14
            if not series:
                load += level
            elif level > load:
                load = level
            offset += width
            channel += 1
        total += load
        at += stride
    return total


@micropython.viper
def darken(wire: ptr8, starts: ptr16, count: int, size: int):
    """Zero `size` bytes at each of `starts`."""
    for index in range(count):
        for offset in range(size):
            wire[starts[index] + offset] = 0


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
