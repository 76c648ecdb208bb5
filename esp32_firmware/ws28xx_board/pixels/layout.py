"""Works out a strip's frame and curve from its settings. Only needed to build a strip."""

from array import array

from ws28xx_board.pixels import kernels
from ws28xx_board.pixels.frame import Frame
from ws28xx_board.pixels.kernels import ONE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.fields import Fields
    from ws28xx_board.pixels.limit import Limit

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
    width = strip["bits"] // 8
    series = strip["current_model"] == "series"
    strongest_ma = max(max(strip["rgb_ma"]), 0.01)
    dead = [index for index in strip["dead_pixels"] if skip <= index < pixels]
    origin = pixels - 1 if strip["reverse"] else skip

    if "w" in order:
        from ws28xx_board.pixels import white_kernels

        encoder, measurer = white_kernels.encode, white_kernels.load
    else:
        encoder = kernels.encode_16bit if width == 2 else kernels.encode_8bit
        measurer = kernels.load_in_series if series else kernels.load_summed
    if strip["group"] > 1 or strip["mirror"]:
        from ws28xx_board.pixels import spread_layout

        frame, origin = spread_layout.new_frame(strip, dead, measurer)
        dead = []
    else:
        frame = Frame()
        frame.measurer = measurer
    frame.wire, frame.encoder = wire, encoder
    frame.length = strip["positions"]
    frame.full = 0xFFFF if width == 2 else 0xFF00
    frame.white_die = "w" in order
    if frame.white_die:
        frame.blend_white = white_kernels.blend
    frame.plan = _plan(strip, origin, strongest_ma)
    frame.dead = array("H", [abs(index - origin) for index in dead])
    if dead:
        frame.darken = kernels.darken
    frame.idle_deci_ma = int(10 * strip["idle_ma"] * pixels + 0.99)
    frame.load_for_10_ma = round(10 * frame.full / strongest_ma)
    dies = (pixels - skip) * (1 if series else len(order))
    frame.step_load = dies * (1 if width == 2 else 256)
    frame.limit = None
    if strip["max_current_ma"] is not None:
        channels = (strip["max_current_ma"] - strip["idle_ma"] * pixels) / strongest_ma
        if channels < dies:
            from ws28xx_board.pixels.limit import Limit

            # The last factor covers the rounding of single-precision floats.
            budget = min(max(0, int(channels * frame.full * 0.99999)), 0x3FFFFFFF)
            set_limit(frame, Limit(budget, frame.step_load))
    return frame


def _plan(strip: "Fields", origin: int, strongest_ma: float) -> "array[int]":
    """`origin` is the physical pixel where position 0 begins. `kernels` names the words."""
    order, placement = strip["color_order"], strip["gain_word"]
    width = strip["bits"] // 8
    pixel_bytes = len(order) * width + (2 if placement == "each_pixel" else 0)
    start = 2 if placement in ("first", "each_pixel") else 0
    return array(
        "I",
        [ONE, _HALF_STEP]
        + [start + pixel_bytes * origin, pixel_bytes * strip["group"], strip["reverse"]]
        + [width * max(0, order.find(it)) for it in ("rgbcw" if "c" in order else "rgbww")]
        + [min(ONE, int(ONE * ma / strongest_ma) + 1) for ma in strip["rgb_ma"]]
        + [strip["current_model"] == "series"]
        + ["bgrwc".index(letter) for letter in order[:3]]
        + [width - 1, len(order), start, pixel_bytes]
        + [0] * (64 * width if strip["positions"] > kernels.TABLE_PAYS else 0),
    )


def set_limit(frame: Frame, limit: "Limit | None") -> None:
    frame.limit = limit
    frame.plan[kernels.GAIN] = ONE
    frame.plan[kernels.ROUNDING] = 0 if limit and limit.is_tight else _HALF_STEP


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


def limited_from(frame: Frame) -> int:
    """Above so many steps on a pixel's dies together, the limit dims a strip of one colour."""
    dies = frame.plan[kernels.DIES]
    return int(dies * frame.limit.knee / frame.step_load) if frame.limit else 1 << 20
