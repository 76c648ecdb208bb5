"""A strip's bytes as they go on the wire, and the current that they draw.

A scale is the linear level of a channel at full value: up to `Frame.full`. A load is current in
the same unit, where `full` is one channel of the strongest colour, fully on.
"""

from ws28xx_board.pixels.kernels import GAIN, ONE, portion, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence


class Frame:
    """`layout.new_frame` makes one. Positions count from 0, after skip and reverse."""

    wire: bytearray
    length: int
    full: int
    white_die: bool
    plan: "array[int]"
    dead: "array[int]"  # positions
    darken: "Callable[..., None]"
    encoder: "Callable[..., None]"
    measurer: "Callable[..., int]"
    budget: int  # the largest load allowed, or -1 if no frame can reach the limit
    knee: int
    idle_ma: int
    load_for_10_ma: int

    def load(
        self,
        picture: "array[int]",
        first: int,
        end: int,
        curve: "array[int]",
        scales: "Sequence[int]",
    ) -> int:
        """An upper bound of what `encode` would draw with no limit."""
        return self.measurer(picture, curve, self.plan, first, end, scales[0], scales[1], scales[2])

    def set_level(self, level: int) -> None:
        """Tell the limit how bright the brightest light is, on the scale of `full`."""
        self._slider = slider = ratio(level, self.full)
        self._knee_at_slider = portion(self.knee, slider)
        self._free_up_to = max(self.knee, portion(self.budget, slider))

    def limit(self, load: int) -> None:
        """Fit the next frame, which would draw `load`, to the budget.

        Up to the knee a frame is left alone. The rest of the budget is spread over the rest of
        the brightness range, so that the slider works all the way up.
        """
        gain = ONE
        if load > self._free_up_to:
            knee = self.knee
            along = ratio(portion(load - knee, self._slider), load - self._knee_at_slider)
            gain = ratio(knee + portion(self.budget - knee, along), load)
        self.plan[GAIN] = gain

    def encode(
        self,
        picture: "array[int]",
        first: int,
        end: int,
        curve: "array[int]",
        scales: "Sequence[int]",
        dithered: bool,
    ) -> None:
        if first < 0 or not end <= self.length <= len(picture):
            raise IndexError
        red, green, blue, _ = scales
        self.encoder(picture, self.wire, curve, self.plan, first, end, red, green, blue, dithered)

    def current_ma(self, load: int) -> int:
        """The estimate for the last frame, which would have drawn `load` with no limit."""
        load = portion(load, self.plan[GAIN])
        tenth = self.load_for_10_ma
        return (
            self.idle_ma + load // tenth * 10 + (10 * ratio(load % tenth, tenth) + ONE // 2 >> 14)
        )
