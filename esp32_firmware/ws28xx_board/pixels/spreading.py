"""Layouts in which a position has several physical pixels: `group` and `mirror`."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython
from micropython import const

from ws28xx_board.pixels.frame import Frame
from ws28xx_board.pixels.kernels import DIES, PIXEL_BYTES, START, WIDE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence

    from viper import ptr8, ptr32

_LOAD_ROUNDING = const(12)  # The load of one position is at most so much too high.


class SpreadFrame(Frame):
    """The kernels write the first pixel of each position, and this copies it to the others."""

    origin: int  # the physical pixel where position 0 begins
    direction: int  # 1 or -1
    group: int
    span: int  # the pixels that all positions cover, without their mirror images
    mirror_sum: int  # of a pixel's index and its mirror image's; -1 with no mirror
    dead_pixels: "array[int]"
    shortfall: "array[int]"  # pairs: a position, and how many of its pixels are missing or dead

    def __init__(self, measure_once: "Callable[..., int]") -> None:
        """`measure_once` is a kernel, which counts one pixel for each position."""
        self._measure_once = measure_once
        self.measurer = self._measure

    def _measure(
        self,
        picture: "array[int]",
        curve: "array[int]",
        plan: "array[int]",
        first: int,
        end: int,
        scales: "Sequence[int]",
    ) -> int:
        load = self._measure_once(picture, curve, plan, first, end, scales)
        load *= self.group if self.mirror_sum < 0 else 2 * self.group
        for index in range(0, len(self.shortfall), 2):
            position = self.shortfall[index]
            if first <= position < end:
                one = self._measure_once(picture, curve, plan, position, position + 1, scales)
                load -= self.shortfall[index + 1] * max(0, one - _LOAD_ROUNDING)
        return load

    def encode(
        self,
        picture: "array[int]",
        first: int,
        end: int,
        curve: "array[int]",
        scales: "Sequence[int]",
        dithered: bool,
    ) -> None:
        # super() makes a closure of a method, and calling one with so many arguments allocates.
        Frame.encode(self, picture, first, end, curve, scales, dithered)
        self.spread(first, end)

    def spread(self, first: int, end: int) -> None:
        wire, plan, group = self.wire, self.plan, self.group
        pixel = self.origin + self.direction * first * group
        count = min(end * group, self.span) - first * group
        _copy(wire, plan, pixel, self.direction, count, group, self.mirror_sum)
        for pixel in self.dead_pixels:
            at = plan[START] + pixel * plan[PIXEL_BYTES]
            for byte in range(plan[DIES] << plan[WIDE]):
                wire[at + byte] = 0


@micropython.viper
def _copy(
    wire: ptr8, plan: ptr32, pixel: int, direction: int, count: int, group: int, mirror_sum: int
):
    start, pitch = plan[int(START)], plan[int(PIXEL_BYTES)]
    size = plan[int(DIES)] << plan[int(WIDE)]
    source = left = 0
    while count > 0:
        at = start + pixel * pitch
        if not left:
            source, left = at, group
        image = start + (mirror_sum - pixel) * pitch if mirror_sum >= 0 else at
        for byte in range(size):
            wire[at + byte] = wire[image + byte] = wire[source + byte]
        pixel += direction
        left -= 1
        count -= 1
