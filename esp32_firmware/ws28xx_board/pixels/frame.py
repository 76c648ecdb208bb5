"""A strip's bytes as they go on the wire, and the current that they draw.

A scale is the linear level of a channel at full value: up to `Frame.full`. A load is current in
the same unit, where `full` is one channel of the strongest colour, fully on.
"""

from ws28xx_board.pixels.kernels import GAIN, ONE, portion, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence

    from ws28xx_board.pixels.limit import Limit


class Frame:
    """`layout.new_frame` makes one. Positions count from 0, after the layout."""

    wire: bytearray
    length: int
    full: int
    white_die: bool
    plan: "array[int]"
    dead: "array[int]"  # positions
    darken: "Callable[..., None]"
    blend_white: "Callable[..., None]"  # with a white die
    encoder: "Callable[..., None]"
    measurer: "Callable[..., int]"
    limit: "Limit | None"  # none, if no frame can reach it
    step_load: int  # of one step of the chip on every die
    idle_deci_ma: int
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
        return self.measurer(picture, curve, self.plan, first, end, scales)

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
        self.encoder(picture, self.wire, curve, self.plan, first, end, scales, dithered)

    def spread(self, first: int, end: int) -> None:
        """Copy these positions to their further pixels, where a layout gives them any."""

    def current_ma(self, load: int) -> int:
        """The estimate for the last frame, which would have drawn `load` with no limit."""
        load = portion(load, self.plan[GAIN])
        tenth = self.load_for_10_ma
        lit_ma = load // tenth * 10 + (10 * ratio(load % tenth, tenth) + ONE // 2 >> 14)
        return (self.idle_deci_ma + 5) // 10 + lit_ma
