"""What a light draws: a plain field for its colour to tint, painted pixels or an effect."""

from micropython import const

from ws28xx_board import effects
from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ws28xx_board.light.canvas import Canvas
    from ws28xx_board.light.state import Light

    Recipe = tuple[Any, ...]  # the five arguments of a Painter, and any more that must match

CLOCK_MASK = const(0xFFFFFFF)
_LONGEST_STEP_MS = const(100_000)
_TIME_WRAP_MS = const(1 << 28)


class Still:
    """A picture that does not move: white, or with a `canvas` its painting."""

    def __init__(self, canvas: "Canvas | None" = None) -> None:
        self._canvas = canvas

    def fill(self, out: "array[int]", first: int, end: int) -> None:
        if self._canvas is None:
            pictures.fill(out, first, end, -1)  # W too
        else:
            self._canvas.draw(out, first, end)


PLAIN = Still()


class Animation:
    """An effect along a whole light, on a clock of its own that runs at the light's speed."""

    def __init__(self, light: "Light", recipe: "Recipe", clock_ms: int) -> None:
        self.recipe = recipe
        self.light = light
        self.time_ms = 0
        self.rate = 256
        self._clock_ms = clock_ms
        self._carry = 0
        self.load()

    def load(self) -> None:
        self.painter = effects.Painter(*self.recipe)

    def draw(self, out: "array[int]", clock_ms: int) -> None:
        passed = clock_ms - self._clock_ms & CLOCK_MASK
        if passed > _LONGEST_STEP_MS:
            passed = _LONGEST_STEP_MS
        passed = passed * self.rate + self._carry
        self._clock_ms = clock_ms
        self._carry = passed & 255
        time_ms = self.time_ms + (passed >> 8)
        if time_ms >= 2 * _TIME_WRAP_MS:
            time_ms -= _TIME_WRAP_MS
        self.time_ms = time_ms
        light = self.light
        first = light.start
        end = first + light.length
        self.painter.draw(out, first, end, time_ms)
        if light.reverse:
            pictures.flip(out, first, end)
