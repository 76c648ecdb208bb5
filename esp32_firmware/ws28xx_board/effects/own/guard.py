"""Stands between a frame and a user's effect, so that its faults end with it."""

from time import ticks_diff, ticks_ms

from micropython import const

from ws28xx_board.effects.own.brushes import Brushes, paint

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.effects.painter import Painter

    Design = Callable[[Brushes], object]

# Wi-Fi can hold up any one frame, so an effect may run this far behind before it is too slow.
_MOST_BEHIND_MS = const(1000)


def allowed_ms(pixels: int) -> int:
    """For one frame: a little more than the wire takes."""
    return 20 + (pixels >> 5)


class Guard:
    def __init__(self, design: "Design", palette: "str | None") -> None:
        self.design = design
        self.palette = palette
        self.brushes = Brushes()
        self.drawn = True  # since somebody last cleared this
        # What it raised and on which painter, or why else it cannot run.
        self.fault: BaseException | str | None = None
        self.failed_on: Painter | None = None
        self._behind_ms = 0

    def draw(self, painter: "Painter") -> None:
        """Runs with the heap locked. After a fault it paints black, never half a picture."""
        self.drawn = True
        if self.fault is None:
            began_ms = ticks_ms()
            try:
                paint(self.design, self.brushes, painter)
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                self.fault = error
                self.failed_on = painter
            else:
                late_ms = ticks_diff(ticks_ms(), began_ms) - allowed_ms(painter.length)
                self._behind_ms = max(0, self._behind_ms + late_ms)
                if self._behind_ms > _MOST_BEHIND_MS:
                    self.fault = "it is too slow"
                return
        painter.fill(0)
