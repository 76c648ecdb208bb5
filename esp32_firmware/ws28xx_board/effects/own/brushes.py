"""What a user's effect is given as `painter`. Its names are a public interface, and never change.

The Painter trusts our own effects, and its loops would divide by zero or leave their buffer on a
wild value. Here each value is first brought into the range that they can take.
"""

from micropython import const

from ws28xx_board.effects.painter import ONE, Painter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_FAR = 32 * ONE  # Times any length, it stays a small int.
_MOST_LEVEL = 7 * ONE
_LONGEST_MS = const(300_000)
_WHITE = const(0xFFFFFF)

# How far the frame has come.
_BLANK = const(0)
_FIELD = const(1)
_PICTURE = const(2)


def _within(value: int, low: int, high: int) -> int:
    if not isinstance(value, int):
        raise TypeError("a brush takes whole numbers")
    return low if value < low else high if value > high else value


class Brushes:
    def __init__(self) -> None:
        self._painter: Painter = None  # type: ignore[assignment]
        self._stage = _BLANK

    def _begin(self, painter: Painter) -> None:
        self._painter = painter
        self._stage = _BLANK

    def _need_picture(self) -> None:
        """With no background there is black, and a field needs no `colorize` at the end."""
        if self._stage == _BLANK:
            self._painter.fill(0)
        elif self._stage == _FIELD:
            self._painter.colorize()
        self._stage = _PICTURE

    def _need_field(self) -> None:
        if self._stage != _FIELD:
            raise ValueError("wave, noise and colorize need painter.field() first")

    @property
    def length(self) -> int:
        return self._painter.length

    @property
    def detail(self) -> int:
        return self._painter.detail

    @property
    def time_ms(self) -> int:
        return self._painter.time_ms

    def intensity(self, low: int, high: int) -> int:
        return self._painter.intensity(low, high)

    def clock(self, period_ms: int) -> int:
        return self._painter.clock(_within(period_ms, 1, _LONGEST_MS))

    def wander(self, period_ms: int, seed: int = 0) -> int:
        return self._painter.wander(_within(period_ms, 1, _LONGEST_MS), seed & 0xFFFFF)

    def color(self, hue: int, level: int = ONE) -> int:
        return self._painter.color(hue & ONE - 1, _within(level, 0, ONE))

    def mix(self, under: int, over: int, opacity: int) -> int:
        return self._painter.mix(under & _WHITE, over & _WHITE, _within(opacity, 0, ONE))

    def fill(self, rgb: int) -> None:
        self._painter.fill(rgb & _WHITE)
        self._stage = _PICTURE

    def sweep(self, size: int, shift: int) -> None:
        self._painter.sweep(_within(size, 1, _FAR), shift & ONE - 1)
        self._stage = _PICTURE

    def field(self, hue: int, level: int) -> None:
        self._painter.field(hue & ONE - 1, _within(level, -_MOST_LEVEL, _MOST_LEVEL))
        self._stage = _FIELD

    def wave(self, size: int, shift: int, hue: int, level: int, crest: int = ONE // 2) -> None:
        self._need_field()
        self._painter.wave(
            _within(size, 1, _FAR),
            shift & ONE - 1,
            _within(hue, -_FAR, _FAR),
            _within(level, -_MOST_LEVEL, _MOST_LEVEL),
            _within(crest, 1, ONE - 1),
        )

    def noise(self, size: int, shift: int, clock: int, hue: int, level: int) -> None:
        self._need_field()
        self._painter.noise(
            _within(size, 1, _FAR),
            shift & 256 * ONE - 1,
            clock & 256 * ONE - 1,
            _within(hue, -_FAR, _FAR),
            _within(level, -_MOST_LEVEL, _MOST_LEVEL),
        )

    def colorize(self) -> None:
        self._need_field()
        self._need_picture()

    def glow(
        self, place: int, before: int, after: int, rgb: int, opacity: int = ONE, body: int = 0
    ) -> None:
        self._need_picture()
        self._painter.glow(
            _within(place, -_FAR, _FAR),
            _within(before, 0, _FAR),
            _within(after, 0, _FAR),
            rgb & _WHITE,
            _within(opacity, 0, ONE),
            _within(body, 0, _FAR),
        )

    def sparkle(self, life_ms: int, share: int, crest: int, rgb: int = -1) -> None:
        self._need_picture()
        self._painter.sparkle(
            _within(life_ms, 1, _LONGEST_MS),
            _within(share, 0, ONE),
            _within(crest, 1, ONE - 1),
            _within(rgb, -1, _WHITE),
        )


def paint(design: "Callable[[Brushes], object]", brushes: Brushes, painter: Painter) -> None:
    brushes._begin(painter)
    design(brushes)
    brushes._need_picture()
