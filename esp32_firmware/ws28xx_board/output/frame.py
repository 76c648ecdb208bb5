"""A strip's bytes as they go on the wire, and the current that they draw.

A scale is the linear level of a channel at full value: up to `Frame.full`. A load is current in
the same unit, where `full` is one channel of the strongest colour, fully on.
"""

from array import array

from micropython import const

from ws28xx_board.output import kernels
from ws28xx_board.output.shares import ONE, portion, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ws28xx_board.fields import Fields

_HALF_STEP = const(0x800000)
# The golden ratio spreads the thresholds evenly over any run of pixels. They never move, so a
# fading pixel steps once and cannot flicker.
_GOLDEN = const(0x9E3779)

_curves: "dict[float, array[int]]" = {}


def gamma_curve(gamma: float) -> "array[int]":
    """Linear light, 0 to 65536, for each value from 0 to 255. Strips share it."""
    if gamma not in _curves:
        if len(_curves) > 2:
            _curves.clear()
        curve = array("I", bytearray(1024))
        for value in range(256):
            curve[value] = round(65536 * (value / 255) ** gamma)
        _curves[gamma] = curve
    return _curves[gamma]


class Frame:
    """`strip` is a strip's settings with their defaults. Positions are after skip and reverse."""

    def __init__(self, strip: "Fields") -> None:
        order, pixels, placement = strip["color_order"], strip["pixels"], strip["gain_word"]
        self.length = pixels - strip["skip"]
        self.white_die = "w" in order
        self._width = width = strip["bits"] // 8
        self.full = 0xFFFF if width == 2 else 0xFF00
        self._size = len(order) * width
        self._stride = stride = self._size + (2 if placement == "each_pixel" else 0)
        self._first_at = 2 if placement in ("first", "each_pixel") else 0
        self.wire = bytearray(pixels * stride + (2 if placement in ("first", "last") else 0))
        self._pixels = pixels
        self._at = self._first_at + stride * (pixels - 1 if strip["reverse"] else strip["skip"])
        self._step = -stride if strip["reverse"] else stride
        self._offsets = bytes(width * max(0, order.find(letter)) for letter in "rgbw")
        self._dead = array("H", [self._first_at + stride * dead for dead in strip["dead_pixels"]])
        self._encode = kernels.encode_8bit if width == 1 else kernels.encode_16bit
        if self.white_die:
            self._encode = kernels.encode_rgbw
        if placement != "none":
            red, green, blue = strip["gain"]
            word = (red << 11 | green << 6 | blue << 1 | strip["gain_check_bit"]).to_bytes(2, "big")
            start = pixels * stride if placement == "last" else 0
            for at in range(
                start, len(self.wire) if placement == "each_pixel" else start + 1, stride
            ):
                self.wire[at : at + 2] = word
        self._set_current_model(strip)

    def _set_current_model(self, strip: "Fields") -> None:
        strongest_ma = max(max(strip["rgb_ma"]), 0.01)
        self._series = strip["current_model"] == "series"
        self._shares = [min(ONE, int(ONE * ma / strongest_ma) + 1) for ma in strip["rgb_ma"]]
        self._wire_shares = array(
            "H", [self._shares[max(0, "rgb".find(letter))] for letter in strip["color_order"]]
        )
        self._idle_ma = round(strip["idle_ma"] * self._pixels)
        self._load_for_10_ma = round(10 * self.full / strongest_ma)
        self.budget = -1  # the largest load allowed, if there is a limit that can be reached
        if strip["max_current_ma"] is not None:
            spare_ma = strip["max_current_ma"] - strip["idle_ma"] * self._pixels
            if spare_ma < strongest_ma * self.length * (
                1 if self._series else len(self._wire_shares)
            ):
                # The last factor covers the rounding of single-precision floats.
                self.budget = max(0, int(spare_ma / strongest_ma * self.full * 0.99999))
        self._rounding_load = self.length * self._size * (256 if self._width == 1 else 1)
        self._rounding = _HALF_STEP
        self._gain = ONE

    def load(
        self,
        picture: "array[int]",
        first: int,
        end: int,
        curve: "array[int]",
        scales: "Sequence[int]",
    ) -> int:
        """An upper bound of what `encode` would draw with no limit."""
        shares = self._shares
        red = scales[0] * shares[0] + ONE - 1 >> 14
        green = scales[1] * shares[1] + ONE - 1 >> 14
        blue = scales[2] * shares[2] + ONE - 1 >> 14
        if self._series or self.white_die:
            return kernels.load_by_pixel(picture, curve, first, end, red, green, blue, self._series)
        return kernels.load_summed(picture, curve, first, end, red, green, blue)

    def limit(self, load: int, level: int) -> None:
        """Fit the next frame to the budget. It would draw `load`, with its brightness at `level`.

        Up to a quarter of the budget a frame is left alone. The rest of the budget is spread over
        the rest of the brightness range, so that the slider works all the way up.
        """
        budget = self.budget
        knee = budget >> 2
        slider = ratio(level, self.full)
        gain = ONE
        if load > knee and load > portion(budget, slider):
            along = ratio(portion(load - knee, slider), load - portion(knee, slider))
            gain = ratio(knee + portion(budget - knee, along), load)
        self._gain = gain
        self._rounding = _HALF_STEP if gain == ONE and budget - load > self._rounding_load else 0

    def limited(self) -> bool:
        return self._gain < ONE

    def encode(
        self,
        picture: "array[int]",
        first: int,
        end: int,
        curve: "array[int]",
        scales: "Sequence[int]",
        dithered: bool,
    ) -> None:
        if first < 0 or end > self.length or end > len(picture):
            raise IndexError
        gain = self._gain
        self._encode(
            picture,
            self.wire,
            curve,
            self._offsets,
            first,
            end,
            self._at,
            self._step,
            scales[0] * gain >> 14,
            scales[1] * gain >> 14,
            scales[2] * gain >> 14,
            self._rounding,
            _GOLDEN if dithered and self._rounding else 0,
        )

    def darken_dead_pixels(self) -> None:
        kernels.darken(self.wire, self._dead, len(self._dead), self._size)

    def current_ma(self) -> int:
        """The estimate for the bytes as they stand."""
        load = kernels.load_on_wire(
            self.wire,
            self._wire_shares,
            self._first_at,
            self._pixels,
            self._stride,
            self._size,
            self._width,
            self._series,
        )
        tens, rest = load // self._load_for_10_ma, load % self._load_for_10_ma
        return int(
            self._idle_ma + 10 * tens + (10 * ratio(rest, self._load_for_10_ma) + ONE // 2 >> 14)
        )
