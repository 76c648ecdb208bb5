"""The output loops for chips with white dies.

What R, G and B have in common moves to the white die, or to the cool one of two. Three further
scales change that: so much of it is kept apart, and the W of a pixel lights the white and the warm
die by so much.
"""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

from ws28xx_board.pixels.kernels import (
    AT,
    GAIN,
    GOLDEN,
    OFFSETS,
    REVERSED,
    ROUNDING,
    SERIES,
    STRIDE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32, uint


@micropython.viper
def encode(
    pixel: ptr8, out: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales, dithered: int
):
    """As encode_8bit."""
    gain, offsets = plan[int(GAIN)], int(OFFSETS)
    red = int(scales[0]) * gain >> 14
    green = int(scales[1]) * gain >> 14
    blue = int(scales[2]) * gain >> 14
    has_own = int(len(scales)) > 4
    kept = uint(int(scales[4]) * gain >> 14 << 16 if has_own else 0)
    white = int(scales[5]) * gain >> 14 if has_own else 0
    warm = int(scales[6]) * gain >> 14 if has_own else 0
    red_at, green_at, blue_at = plan[offsets], plan[offsets + 1], plan[offsets + 2]
    white_at, warm_at = plan[offsets + 3], plan[offsets + 4]
    dither = int(GOLDEN) if dithered and plan[int(ROUNDING)] else 0
    rounding = plan[int(ROUNDING)] + first * dither & 0xFFFFFF
    step = 0 - plan[int(STRIDE)] if plan[int(REVERSED)] else plan[int(STRIDE)]
    full = uint(0xFF00) << 16
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    out = ptr8(uint(out) + plan[int(AT)] + step * first)
    while uint(pixel) < stop:
        r = uint(curve[pixel[2]] * red)
        g = uint(curve[pixel[1]] * green)
        b = uint(curve[pixel[0]] * blue)
        moved = r if r < g else g
        moved = moved if moved < b else b
        if has_own:
            moved = moved - kept if moved > kept else uint(0)
            w = uint(curve[pixel[3]] * white)
            w = w + moved if w < full - moved else full
            out[warm_at] = curve[pixel[3]] * warm + rounding >> 24
            out[white_at] = w + rounding >> 24
        else:
            out[warm_at] = 0
            out[white_at] = moved + rounding >> 24
        out[red_at] = r - moved + rounding >> 24
        out[green_at] = g - moved + rounding >> 24
        out[blue_at] = b - moved + rounding >> 24
        rounding = rounding + dither & 0xFFFFFF
        pixel = ptr8(uint(pixel) + 4)
        out = ptr8(uint(out) + step)


@micropython.viper
def load(pixel: ptr8, curve: ptr32, plan: ptr32, first: int, end: int, scales) -> int:
    """As load_summed. Of dies in series, R, G and B count as if nothing moved."""
    red, green, blue = int(scales[0]), int(scales[1]), int(scales[2])
    has_own = int(len(scales)) > 4
    kept = int(scales[4]) if has_own else 0
    white = int(scales[5]) if has_own else 0
    warm = int(scales[6]) if has_own else 0
    in_series = plan[int(SERIES)]
    total = (end - first) * (5 if has_own else 3)
    stop = uint(pixel) + 4 * end
    pixel = ptr8(uint(pixel) + 4 * first)
    while uint(pixel) < stop:
        r = int(uint(curve[pixel[2]] * red) >> 16)
        g = int(uint(curve[pixel[1]] * green) >> 16)
        b = int(uint(curve[pixel[0]] * blue) >> 16)
        moved = r if r < g else g
        moved = moved if moved < b else b
        if has_own or in_series:
            moved = moved - kept if moved > kept else 0
            w = int(uint(curve[pixel[3]] * white) >> 16) + moved
            ww = int(uint(curve[pixel[3]] * warm) >> 16)
            if in_series:
                r = r if r > g else g
                r = r if r > b else b
                w = w if w > ww else ww
                total += r if r > w else w
            else:
                total += r + g + b - 3 * moved + w + ww
        else:
            total += r + g + b - moved - moved
        pixel = ptr8(uint(pixel) + 4)
    return total


@micropython.viper
def blend(new: ptr8, old: ptr8, first: int, end: int, weights):
    """As `pictures.blend`, for W. It serves both white dies, and one that is dark weighs 256."""
    if int(len(weights)) > 4:
        white = int(min(weights[5], weights[6]))
        for at in range(first, end):
            new[4 * at + 3] += (old[4 * at + 3] - new[4 * at + 3]) * white + 128 >> 8
