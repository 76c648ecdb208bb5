"""The Painter runs one effect on one light, and is the set of brushes that the effect uses.

Every quantity is a whole number in which ONE stands for: the length of the light, full level or
opacity, once round the palette, or one turn of a clock. Floats would allocate.
"""

from array import array

from micropython import const

from ws28xx_board.effects import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

ONE = const(4096)
_HALF = const(2048)
_DARK = const(1 << 17)

# The last painter's effect, palette, function and ring. Whoever changes one of them clears it.
recent: "list[Any]" = []


def ease(x: int) -> int:
    """0 up to x = 0, ONE from x = ONE, and an S-curve between."""
    x = 0 if x < 0 else ONE if x > ONE else x
    return (x * x >> 8) * (3 * ONE - 2 * x) >> 16


def swell(clock: int) -> int:
    """A smooth wave: 0 at each whole turn, and ONE halfway."""
    return ease(ONE - abs(clock % ONE * 2 - ONE))


def _byte(opacity: int) -> int:
    return 0 if opacity < 0 else 256 if opacity > ONE else opacity >> 4


class Painter:
    """An effect with its settings. The picture depends on those and on the time alone."""

    def __init__(self, name: str, palette_name: str, rgb: int, intensity: int, length: int) -> None:
        # Reading the flash costs several frames, so a new colour or intensity does without it.
        if recent[:2] != [name, palette_name]:
            from ws28xx_board.effects import table

            recent[:] = table.look_up(name, palette_name, recent)
        self.design = recent[2]
        self._ring = recent[3] or array("I", [rgb] * 9)
        self._stops = len(self._ring) - 1
        self._intensity = min(max(intensity, 0), 100)
        self._pixels = length
        # Nothing can move along three pixels, so those are windows onto a picture of eight.
        if length < 4:
            length = 8
        self.length = length
        self._scratch = array("I", [0] * (1 if length == self._pixels else 9))
        # The size of a typical detail. In pixels it grows as the root of the length: 4 on 8
        # pixels, 9 on 60 and 34 on 1024.
        self.detail = (2 + int(length**0.5)) * ONE // length
        # On a long light the details are wide, so every fourth pixel of a field is enough.
        self._stride = 4 if length >= 512 else 1
        self._out = self._scratch
        self.time_ms = self._first = self._end = self._samples_end = 0

    def draw(self, out: "array[int]", first: int, end: int, time_ms: int) -> None:
        """Fill out[first:end] with the picture at that time, as 0xRRGGBB before gamma.

        It allocates nothing, and is quickest with the heap locked.
        """
        self.time_ms = time_ms
        if out is not self._out or first != self._first or end != self._end:
            if first < 0 or end > len(out) or end - first != self._pixels:
                raise ValueError("The effect does not fit these pixels")
            if self._pixels < 4:
                self._draw_windows(out, first, end)
                return
            self._aim(out, first)
        self.design(self)

    def _draw_windows(self, out: "array[int]", first: int, end: int) -> None:
        self._aim(self._scratch, 1)
        self.design(self)
        while end > first:
            end -= 1
            out[end] = self._scratch[((end - first) * 8 + 3) // self._pixels + 1]

    def _aim(self, out: "array[int]", first: int) -> None:
        self._out = out
        self._first = first
        self._end = first + self.length
        self._samples_end = self._end if self._stride == 1 else first + 1 + self.length // 4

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
        kernels.fill(self._scratch, 0, 1, _DARK + level * 4, hue * 4)
        kernels.colorize(self._scratch, 0, 1, self._ring, self._stops)
        return self._scratch[0]

    def mix(self, under: int, over: int, opacity: int) -> int:
        """One colour laid over another."""
        self._scratch[0] = under
        kernels.glow(self._scratch, 0, 1, 0, 1, 0, 1, over, _byte(opacity))
        return self._scratch[0]

    # A field: start it, add layers, then colorize it. A layer adds up to `hue` and `level`.

    def field(self, hue: int, level: int) -> None:
        """Start with one hue and level everywhere. Levels may add up to ±7 ONE."""
        kernels.fill(self._out, self._first, self._samples_end, _DARK + level * 4, hue * 4)

    def wave(self, size: int, shift: int, hue: int, level: int, crest: int = _HALF) -> None:
        """Add waves, moved along by `shift` of them. Each peaks `crest` along its size."""
        step = self._step(size)
        phase = (step >> 1) + (-shift % ONE << 8)
        weight = (hue >> 6 << 18) + (level >> 6)
        kernels.wave(self._out, self._first, self._samples_end, phase, step, crest, weight)

    def noise(self, size: int, shift: int, clock: int, hue: int, level: int) -> None:
        """Add random patches, moved along by `shift` of them, that change with each turn."""
        step = self._step(size)
        phase = -shift % (256 * ONE) << 8
        weight = (hue >> 6 << 18) + (level >> 6)
        kernels.noise(self._out, self._first, self._samples_end, phase, step, clock << 8, weight)

    def colorize(self) -> None:
        """Turn the field into the palette's colours."""
        kernels.colorize(self._out, self._first, self._samples_end, self._ring, self._stops)
        if self._stride > 1:
            kernels.stretch(self._out, self._first, self._end)

    # Colours: a background from colorize, fill or sweep, then glows and sparkles over it.

    def fill(self, rgb: int) -> None:
        """One colour everywhere."""
        kernels.fill(self._out, self._first, self._end, rgb, 0)

    def sweep(self, size: int, shift: int) -> None:
        """The whole palette once in each `size`, moved along by `shift` of that."""
        length = self.length
        first = self._first
        stops = self._stops
        step = (stops << 25) // ((size * length >> 4) or 1)
        phase = -shift % ONE * stops << 5
        # Every fourth pixel is enough if that leaves eight samples from one stop to the next.
        if step <= 1 << 12:
            end = first + (length >> 2) + 1
            kernels.sweep(self._out, first, end, phase, step << 2, self._ring, stops)
            kernels.stretch(self._out, first, first + length)
        else:
            kernels.sweep(self._out, first, first + length, phase, step, self._ring, stops)

    def glow(
        self, place: int, before: int, after: int, rgb: int, opacity: int = ONE, body: int = 0
    ) -> None:
        """A light from `place` to `place + body`, fading out over `before` and `after`."""
        if opacity > 0:
            length = self.length
            # The kernel counts in 256ths of a pixel. Edges under a pixel wide would flicker.
            kernels.glow(
                self._out,
                self._first,
                self._end,
                (place * length >> 4) - 128,
                (before * length >> 4) + 256,
                body * length >> 4,
                (after * length >> 4) + 256,
                rgb,
                _byte(opacity),
            )

    def sparkle(self, life_ms: int, share: int, crest: int, rgb: int = -1) -> None:
        """Let that share of the pixels twinkle, in `rgb` or else the palette's colours."""
        clock = kernels.turns(self.time_ms, life_ms * 11 >> 1)
        kernels.sparkle(
            self._out, self._first, self._end, clock, share, crest, rgb, self._ring, self._stops
        )

    def _step(self, size: int) -> int:
        """The kernels' phase from one sample to the next, if a turn takes `size`."""
        return (1 << 28) // ((size * self.length >> 4) or 1) * self._stride
