"""Loops that give a dark pixel the chip's first step.

They work on the wire's bytes. With 16 bits a die has two, the high one first.
"""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

from ws28xx_board.pixels.kernels import (
    AT,
    DIES,
    GAIN,
    OFFSETS,
    REVERSED,
    STRIDE,
    WIDE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32, uint


@micropython.viper
def lift(
    pixel: ptr8, wire: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales, least: int
) -> int:
    """In pixels with a value of `least`, light each die that is half as strong as the strongest.

    That is how a solid colour looks at its lowest step. Gives the number of dies that were dark.
    """
    red, green, blue = int(scales[0]), int(scales[1]), int(scales[2])
    kept = white = warm = lifted = 0
    if int(len(scales)) > 4:
        kept, white, warm = int(scales[4]), int(scales[5]), int(scales[6])
    wide, gain, offsets = plan[int(WIDE)], plan[int(GAIN)], int(OFFSETS)
    has_white = plan[int(DIES)] > 3
    step = 0 - plan[int(STRIDE)] if plan[int(REVERSED)] else plan[int(STRIDE)]
    out = ptr8(uint(wire) + plan[int(AT)] + step * first)
    pixel = ptr8(uint(pixel) + 4 * first)
    for _ in range(first, end):
        if pixel[0] >= least or pixel[1] >= least or pixel[2] >= least:
            # The lowest values are 0 on the curve, but not black.
            r = int(uint((curve[pixel[2]] | int(pixel[2] > 0)) * red) >> 2)
            g = int(uint((curve[pixel[1]] | int(pixel[1] > 0)) * green) >> 2)
            b = int(uint((curve[pixel[0]] | int(pixel[0] > 0)) * blue) >> 2)
            w = int(uint(curve[pixel[3]] * white) >> 2)
            ww = int(uint(curve[pixel[3]] * warm) >> 2)
            top = r if r > g else g
            top = top if top > b else b
            top = top if top > w else w
            top = top if top > ww else ww
            if top and (top >> 14) * gain >> 14 < (2 if wide else 512):  # under two steps
                half = top >> 1
                dies = int(r > half) | int(g > half) << 1 | int(b > half) << 2
                if has_white and not kept and (dies == 7 or out[plan[offsets + 3]]):
                    dies = 8
                dies |= int(w > half) << 3 | int(ww > half) << 4
                for die in range(5):
                    at = plan[offsets + die]
                    if dies >> die & 1 and not out[at] | out[at + wide]:
                        out[at + wide] = 1
                        lifted += 1
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)
    return lifted


@micropython.viper
def peak_if_dark(picture: ptr8, wire: ptr8, plan: ptr32, first: int, end: int) -> int:
    """The highest value of these positions, or 0 if the wire lights any of them."""
    size = plan[int(DIES)] << plan[int(WIDE)]
    step = 0 - plan[int(STRIDE)] if plan[int(REVERSED)] else plan[int(STRIDE)]
    start = plan[int(AT)] + step * first
    for _ in range(first, end):
        for at in range(start, start + size):
            if wire[at]:
                return 0
        start += step
    peak = 0
    for at in range(4 * first, 4 * end):
        if picture[at] > peak and at & 3 != 3:
            peak = picture[at]
    return peak
