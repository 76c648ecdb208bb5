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
        self._origin = tuple(origin) + (0,) * (count - len(origin))
        self._target = tuple(target) + (0,) * (count - len(target))
        self.levels = list(self._origin)
        # How much of the old picture each channel still shows, out of 256.
        self.old_weights = [256] * count
        self._curve = response.curve
        self._from = [_place_on(self._curve, level) for level in self._origin]
        self._to = [_place_on(self._curve, level) for level in self._target]

    def left_ms(self) -> int:
        return max(0, self.duration_ms - self.elapsed_ms)

    def update(self) -> None:
        done = ratio(self.elapsed_ms, self.duration_ms)
        curve = self._curve
        for channel in range(len(self.levels)):
            start = self._from[channel]
            place = start + ((self._to[channel] - start) * done >> 14)
            below = curve[place >> 8]
            level = below + ((curve[(place >> 8) + 1] - below) * (place & 255) + 128 >> 8)
            low, high = self._origin[channel], self._target[channel]
            if low > high:
                low, high = high, low
            self.levels[channel] = low if level < low else high if level > high else level
            self.old_weights[channel] = ratio(start * (ONE - done) >> 14, place) >> 6
