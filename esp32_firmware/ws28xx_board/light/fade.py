"""Levels on their way from one setting to another, at a pace that is even to the eye."""

import micropython

from ws28xx_board.pixels.kernels import ONE, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr32

    from ws28xx_board.light.color import Levels, Response


@micropython.viper
def _place_on(curve: ptr32, level: int) -> int:
    """Where the curve first reaches that level, in 256ths of its steps."""
    if not level:
        return 0
    low = 0
    high = 255
    while high - low > 1:
        middle = low + high >> 1
        if curve[middle] < level:
            low = middle
        else:
            high = middle
    place = (low << 8) + ((level - curve[low]) << 8) // (curve[high] - curve[low])
    return place if place < 65279 else 65279


class Fade:
    """Runs in a straight line between perceived levels: places on the gamma curve, in 256ths."""

    def __init__(
        self, origin: "Levels", target: "Levels", duration_ms: int, response: "Response"
    ) -> None:
        self.elapsed_ms = 0
        self.duration_ms = duration_ms
        count = max(len(origin), len(target))
        self.levels = list(origin) + [0] * (count - len(origin))
        # How much of the old picture each channel still shows, out of 256.
        self.old_weights = [256] * count
        self._curve = curve = response.curve
        # Of each channel: its first and last level, and their places.
        self.courses = [
            (first, last, _place_on(curve, first), _place_on(curve, last))
            for first, last in zip(self.levels, tuple(target) + (0,) * (count - len(target)))
        ]

    def left_ms(self) -> int:
        return max(0, self.duration_ms - self.elapsed_ms)

    def update(self) -> None:
        _step(self, self._curve, ratio(self.elapsed_ms, self.duration_ms))


@micropython.viper
def _step(fade, curve: ptr32, done: int):  # type: ignore[no-untyped-def]
    levels, weights = fade.levels, fade.old_weights
    channel = 0
    for origin, target, first_place, last_place in fade.courses:
        start = int(first_place)
        place = start + ((int(last_place) - start) * done >> 14)
        below = curve[place >> 8]
        level = below + ((curve[(place >> 8) + 1] - below) * (place & 255) + 128 >> 8)
        low, high = int(origin), int(target)
        if low > high:
            low, high = high, low
        levels[channel] = low if level < low else high if level > high else level
        weights[channel] = int(ratio(start * (int(ONE) - done) >> 14, place)) >> 6
        channel += 1  # noqa: SIM113 (enumerate would allocate)
