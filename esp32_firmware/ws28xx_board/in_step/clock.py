"""The clock that effects share, and the animation that follows it."""

from micropython import const

from ws28xx_board.effects import kernels
from ws28xx_board.effects.painter import Painter
from ws28xx_board.light.sources import CLOCK_MASK, Animation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.board import Board
    from ws28xx_board.light.sources import Recipe
    from ws28xx_board.light.state import Light

# The time has two halves of so many bits, so that times any rate each is a small int. Its wrap is
# then a whole number of turns of every effect's clocks.
HALF_BITS = const(18)
_HALF_MASK = const((1 << HALF_BITS) - 1)
DRIFT_BITS = const(24)
SLEW_BITS = const(5)  # A correction changes the pace by one part in 32.
_TICKS_MASK = const(0x3FFFFFFF)
_LONGEST_STEP_MS = const(60_000)  # Times any drift, it stays a small int.


class SharedClock:
    """It never jumps. `setting` corrects it gently, or puts another in its place."""

    def __init__(self, board: "Board", time_ms: int = 0) -> None:
        self.high, self.low = time_ms >> HALF_BITS & _HALF_MASK, time_ms & _HALF_MASK
        self.drift = 0  # what it adds to each ms of the board's, in 2**-DRIFT_BITS ms
        self.owed = 0  # of the last correction, in 2**-SLEW_BITS ms
        self.set_at_ms = self.watched_ms = 0  # when it was last set, and what `drift` rests on
        self._board = board
        self._read_at_ms = board.now_ms()
        self._drifted = self._paid = 0

    def catch_up(self) -> None:
        now_ms = self._board.now_ms()
        left_ms = now_ms - self._read_at_ms & _TICKS_MASK
        self._read_at_ms = now_ms
        while left_ms:
            step_ms = min(left_ms, _LONGEST_STEP_MS)
            left_ms -= step_ms
            payment = max(-step_ms, min(self.owed, step_ms))
            self.owed -= payment
            paid = self._paid + payment
            drifted = self._drifted + step_ms * self.drift
            low = self.low + step_ms + (paid >> SLEW_BITS) + (drifted >> DRIFT_BITS)
            self._paid = paid & (1 << SLEW_BITS) - 1
            self._drifted = drifted & (1 << DRIFT_BITS) - 1
            self.high, self.low = self.high + (low >> HALF_BITS) & _HALF_MASK, low & _HALF_MASK

    def effect_ms(self, rate: int) -> int:
        """The time of any effect that runs at `rate` 256ths of its designed pace."""
        self.catch_up()
        high = (self.high * rate & _HALF_MASK) << HALF_BITS - 8
        return high + (self.low * rate >> 8) & CLOCK_MASK

    def animation(self, light: "Light", recipe: "Recipe", clock_ms: int) -> Animation:
        self.catch_up()  # After days without an effect, that is too much for a frame.
        return _SharedAnimation(self, light, recipe, clock_ms)


class _SharedPainter(Painter):
    """All that repeats follows the shared time. A story goes by `time_ms`, which stays its own."""

    shared_ms: int

    def clock(self, period_ms: int) -> int:
        return kernels.turns(self.shared_ms, period_ms) >> 8

    def sparkle(self, life_ms: int, share: int, crest: int, rgb: int = -1) -> None:
        own_ms, self.time_ms = self.time_ms, self.shared_ms
        super().sparkle(life_ms, share, crest, rgb)
        self.time_ms = own_ms


class _SharedAnimation(Animation):
    painter: _SharedPainter

    def __init__(self, clock: SharedClock, light: "Light", recipe: "Recipe", clock_ms: int) -> None:
        super().__init__(light, recipe, clock_ms)
        self._clock = clock

    def load(self) -> None:
        self.painter = _SharedPainter(*self.recipe[:5])
        self.painter.shared_ms = 0  # A frame can add no attribute.

    def draw(self, out: "array[int]", clock_ms: int) -> None:
        self.painter.shared_ms = self._clock.effect_ms(self.rate)
        super().draw(out, clock_ms)
