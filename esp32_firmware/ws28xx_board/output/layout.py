"""Works out a strip's frame and curve from its settings. Only needed while a strip is being built."""

from array import array

from ws28xx_board.output import kernels
from ws28xx_board.output.frame import HALF_STEP, Frame
from ws28xx_board.output.shares import ONE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields


def gamma_curve(gamma: float) -> "array[int]":
    """Linear light, 0 to 65536, for each value from 0 to 255."""
    curve = array("I", range(256))
    for value in range(256):
        curve[value] = round(65536 * (value / 255) ** gamma)
    return curve


def new_frame(strip: "Fields", wire: "bytearray | None" = None) -> Frame:
    """`strip` is a strip's settings with their defaults. `wire` is used if it has the right size."""
    order, pixels, skip = strip["color_order"], strip["pixels"], strip["skip"]
    placement = strip["gain_word"]
    width = strip["bits"] // 8
    stride = len(order) * width + (2 if placement == "each_pixel" else 0)
    first_at = 2 if placement in ("first", "each_pixel") else 0
    series = strip["current_model"] == "series"
    strongest_ma = max(max(strip["rgb_ma"]), 0.01)

    frame = Frame()
    size = pixels * stride + (2 if placement in ("first", "last") else 0)
    frame.wire = wire if wire and len(wire) == size else bytearray(size)
    frame.length = pixels - skip
    frame.full = 0xFFFF if width == 2 else 0xFF00
    frame.white_die = "w" in order
    frame.plan = array(
        "I",
        [ONE, HALF_STEP]
        + [first_at + stride * (pixels - 1 if strip["reverse"] else skip), stride, strip["reverse"]]
        + [width * max(0, order.find(letter)) for letter in "rgbw"]
        + [min(ONE, int(ONE * ma / strongest_ma) + 1) for ma in strip["rgb_ma"]]
        + [series]
        + [0] * (64 if frame.length > kernels.TABLE_PAYS else 0),
    )
    dead = [index for index in strip["dead_pixels"] if skip <= index < pixels]
    frame.dead = array("H", [pixels - 1 - it if strip["reverse"] else it - skip for it in dead])
    frame.encoder = kernels.encode_16bit if width == 2 else kernels.encode_8bit
    if frame.white_die:
        frame.encoder = kernels.encode_rgbw
    frame.measurer = kernels.load_by_pixel if series or frame.white_die else kernels.load_summed
    frame.rounding_load = frame.length * len(order) * (1 if width == 2 else 256)
    frame.idle_ma = round(strip["idle_ma"] * pixels)
    frame.load_for_10_ma = round(10 * frame.full / strongest_ma)
    frame.budget = -1
    if strip["max_current_ma"] is not None:
        channels = (strip["max_current_ma"] - strip["idle_ma"] * pixels) / strongest_ma
        if channels < frame.length * (1 if series else len(order)):
            # The last factor covers the rounding of single-precision floats.
            frame.budget = max(0, int(channels * frame.full * 0.99999))
    frame.set_level(frame.full)
    _write_gain_words(frame.wire, strip, stride)
    return frame


def _write_gain_words(wire: bytearray, strip: "Fields", stride: int) -> None:
    red, green, blue = strip["gain"]
    word = (red << 11 | green << 6 | blue << 1 | strip["gain_check_bit"]).to_bytes(2, "big")
    places = {"first": [0], "last": [len(wire) - 2], "each_pixel": range(0, len(wire), stride)}
    for at in places.get(strip["gain_word"], ()):
        wire[at : at + 2] = word
