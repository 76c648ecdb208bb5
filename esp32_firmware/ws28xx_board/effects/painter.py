"""The Painter runs one effect on one light, and is the set of brushes that the effect uses.

Every quantity is a whole number in which ONE stands for: the length of the light, full level or
opacity, once round the palette, or one turn of a clock. Floats would allocate.
"""

from array import array

import micropython
from micropython import const

from ws28xx_board.effects import catalog, kernels, palettes

ONE = const(4096)
_HALF = const(2048)
_DARK = const(1 << 17)


def ease(x: int) -> int:
    """0 up to x = 0, ONE from x = ONE, and an S-curve between."""
    x = min(max(x, 0), ONE)
    return (x * x >> 8) * (3 * ONE - 2 * x) >> 16


def swell(clock: int) -> int:
    """A smooth wave: 0 at each whole turn, and ONE halfway."""
    return ease(ONE - abs(clock % ONE * 2 - ONE))


class Painter:
    """An effect with its settings. The picture depends on those and on the time alone."""

    def __init__(self, name: str, palette_name: str, rgb: int, intensity: int, length: int) -> None:
        design = catalog.load_design(name)
        self._design = design.draw
        if palette_name != "Default":
            self._ring = palettes.ring(palette_name)
        elif catalog.uses_color(name):
            self._ring = array("I", [rgb] * 9)
        else:
            self._ring = palettes.ring(design.PALETTE)
        self._intensity = min(max(intensity, 0), 100)
        self.length = length
        # The size of a typical detail. In pixels it grows as the root of the length: 3 on a
        # single pixel, 4 on 8, 9 on 60 and 34 on 1024.
        self.detail = (2 + int(length**0.5)) * ONE // max(length, 1)
        self.time_ms = self._first = 0
        self._out = self._dab = array("I", [0])

    def draw(self, out: "array[int]", first: int, end: int, time_ms: int) -> None:
        """Fill out[first:end] with the picture at that time, as 0xRRGGBB before gamma."""
        if first < 0 or end > len(out) or end - first != self.length:
            raise ValueError("The effect does not fit these pixels")
        if first == end:
            return
        self._out = out
        self._first = first
        self.time_ms = time_ms
        # With the heap locked, MicroPython keeps even large call frames on the stack.
        micropython.heap_lock()
        try:
            self._design(self)
        finally:
            micropython.heap_unlock()

    # What an effect can ask

    def intensity(self, low: int, high: int) -> int:
        """`low` at intensity 0, `high` at 100."""
        return low + (high - low) * self._intensity // 100

    def clock(self, period_ms: int) -> int:
        """Rises by ONE in each period (of up to 100 s), and starts again after 256 of them."""
        return kernels.turns(self.time_ms, period_ms) >> 8

    def wander(self, period_ms: int, seed: int = 0) -> int:
        """Glides to a new random value from 0 to ONE in each period."""
        clock = self.clock(period_ms) + kernels.scramble(seed)
        old = kernels.scramble(seed << 8 | clock >> 12 & 255)
        new = kernels.scramble(seed << 8 | clock + ONE >> 12 & 255)
        return old + ((new - old) * ease(clock % ONE) >> 12)

    def color(self, hue: int, level: int = ONE) -> int:
        """The palette's colour at that hue and level, as 0xRRGGBB."""
        kernels.fill(self._dab, 0, 1, _DARK + level * 4, hue * 4)
        kernels.colorize(self._dab, 0, 1, self._ring)
        return self._dab[0]

    # A field: start it, add layers, then colorize it. A layer adds up to `hue` and `level`.

    def field(self, hue: int, level: int) -> None:
        """Start with one hue and level everywhere. Levels may add up to ±7 ONE."""
        first = self._first
        kernels.fill(self._out, first, first + self.length, _DARK + level * 4, hue * 4)

    def wave(self, size: int, shift: int, hue: int, level: int, crest: int = _HALF) -> None:
        """Add waves, moved along by `shift` of them. Each peaks `crest` along its size."""
        step = self._step(size)
        phase = (step >> 1) + (-shift % ONE << 8)
        weight = (hue >> 6 << 18) + (level >> 6)
        first = self._first
        kernels.wave(self._out, first, first + self.length, phase, step, crest, weight)

    def noise(self, size: int, shift: int, clock: int, hue: int, level: int) -> None:
        """Add random patches, moved along by `shift` of them, that change with each turn."""
        phase = -shift % (256 * ONE) << 8
        weight = (hue >> 6 << 18) + (level >> 6)
        first = self._first
        end = first + self.length
        kernels.noise(self._out, first, end, phase, self._step(size), clock << 8, weight)

    def colorize(self) -> None:
        """Turn the field into the palette's colours."""
        kernels.colorize(self._out, self._first, self._first + self.length, self._ring)

    # Colours: a background from colorize, fill or sweep, then glows and sparkles over it.

    def fill(self, rgb: int) -> None:
        """One colour everywhere."""
        kernels.fill(self._out, self._first, self._first + self.length, rgb, 0)

    def sweep(self, size: int, shift: int) -> None:
        """The whole palette once in each `size`, moved along by `shift` of that."""
        first = self._first
        phase = -shift % ONE << 8
        kernels.sweep(self._out, first, first + self.length, phase, self._step(size), self._ring)

    def glow(
        self, place: int, before: int, after: int, rgb: int, opacity: int = ONE, body: int = 0
    ) -> None:
        """A light from `place` to `place + body`, fading out over `before` and `after`."""
        length = self.length
        kernels.glow(
            self._out,
            self._first,
            self._first + length,
            (place * length >> 4) - 128,
            max(before * length >> 4, 256),
            max(body * length >> 4, 0),
            max(after * length >> 4, 256),
            rgb,
            min(max(opacity >> 4, 0), 256),
        )

    def sparkle(self, life_ms: int, share: int, crest: int, rgb: int = -1) -> None:
        """Let that share of the pixels twinkle, in `rgb` or else the palette's colours."""
        clock = kernels.turns(self.time_ms, life_ms * 11 >> 1)
        # A short light would otherwise stay dark for minutes.
        share += (ONE - share) // (self.length + 1)
        first = self._first
        kernels.sparkle(self._out, first, first + self.length, clock, share, crest, self._ring, rgb)

    def _step(self, size: int) -> int:
        """The kernels' phase from one pixel to the next, if a turn takes `size`."""
        return (1 << 28) // max(size * self.length >> 4, 256) or 1
