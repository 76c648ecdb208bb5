"""Works out a strip's frame and curve from its settings. Only needed to build a strip."""

from array import array

from ws28xx_board.pixels import kernels
from ws28xx_board.pixels.frame import Frame
from ws28xx_board.pixels.kernels import ONE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.fields import Fields

_HALF_STEP = 0x800000


def gamma_curve(gamma: float) -> "array[int]":
    """Linear light, 0 to 65536, for each value from 0 to 255."""
    curve = array("I", range(256))
    for value in range(256):
        curve[value] = round(65536 * (value / 255) ** gamma)
    return curve


def new_frame(strip: "Fields", wire: "Any") -> Frame:
    """`strip` is a strip's settings with their defaults. `wire` has its `wire_bytes`."""
    if len(wire) != strip["wire_bytes"]:
        raise IndexError
    order, pixels, skip = strip["color_order"], strip["pixels"], strip["skip"]
    placement = strip["gain_word"]
    width = strip["bits"] // 8
    stride = len(order) * width + (2 if placement == "each_pixel" else 0)
    first_at = 2 if placement in ("first", "each_pixel") else 0
    series = strip["current_model"] == "series"
    strongest_ma = max(max(strip["rgb_ma"]), 0.01)

    frame = Frame()
    frame.wire = wire
    frame.length = pixels - skip
    frame.full = 0xFFFF if width == 2 else 0xFF00
    frame.white_die = "w" in order
    frame.plan = array(
        "I",
        [ONE, _HALF_STEP]
        + [first_at + stride * (pixels - 1 if strip["reverse"] else skip), stride, strip["reverse"]]
        + [width * max(0, order.find(letter)) for letter in "rgbw"]
        + [min(ONE, int(ONE * ma / strongest_ma) + 1) for ma in strip["rgb_ma"]]
        + [series]
        + ["bgrw".index(letter) for letter in order[:3]]
        + [0] * (64 * width if frame.length > kernels.TABLE_PAYS else 0),
    )
    dead = [index for index in strip["dead_pixels"] if skip <= index < pixels]
    frame.dead = array("H", [pixels - 1 - it if strip["reverse"] else it - skip for it in dead])
    if dead:
        frame.darken = kernels.darken
    if frame.white_die:
        frame.encoder = kernels.encode_rgbw
    else:
        frame.encoder = kernels.encode_16bit if width == 2 else kernels.encode_8bit
    frame.measurer = kernels.load_by_pixel if series or frame.white_die else kernels.load_summed
    frame.idle_ma = round(strip["idle_ma"] * pixels)
    frame.load_for_10_ma = round(10 * frame.full / strongest_ma)
    frame.budget = frame.knee = -1
    if strip["max_current_ma"] is not None:
        channels = (strip["max_current_ma"] - strip["idle_ma"] * pixels) / strongest_ma
        dies = frame.length * (1 if series else len(order))
        if channels < dies:
            # The last factor covers the rounding of single-precision floats.
            budget = max(0, int(channels * frame.full * 0.99999))
            _set_budget(frame, budget, dies * (1 if width == 2 else 256))
    frame.set_level(frame.full)
    return frame


def _set_budget(frame: Frame, budget: int, step_load: int) -> None:
    """`step_load` is that of one step of the chip on every channel, which rounding up may add."""
    if budget > 16 * step_load:
        budget -= step_load
    else:
        frame.plan[kernels.ROUNDING] = 0
    frame.budget = budget
    # A quarter of the budget, but enough for the lowest step to give light.
    frame.knee = max(budget >> 2, min(budget, step_load + (step_load >> 4)))


def blank(wire: bytearray, strip: "Fields") -> None:
    """Write the bytes that no frame does: the gain words, and the zeros of skipped pixels."""
    zeros = memoryview(bytes(64))
    for at in range(0, len(wire), 64):
        wire[at : at + 64] = zeros[: len(wire) - at]
    stride = len(wire) // strip["pixels"]
    red, green, blue = strip["gain"]
    word = (red << 11 | green << 6 | blue << 1 | strip["gain_check_bit"]).to_bytes(2, "big")
    places = {"first": [0], "last": [len(wire) - 2], "each_pixel": range(0, len(wire), stride)}
    for at in places.get(strip["gain_word"], ()):
        wire[at : at + 2] = word
