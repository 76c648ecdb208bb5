"""Levels on their way from one setting to another, at a pace that is even to the eye."""

from ws28xx_board.pixels.kernels import ONE, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.light.color import Levels, Response


class Fade:
    """Runs in a straight line between perceived levels: places on the gamma curve, in 256ths."""

    def __init__(
        self, origin: "Levels", target: "Levels", duration_ms: int, response: "Response"
    ) -> None:
        self.elapsed_ms = 0
        self.duration_ms = duration_ms
        self.levels = list(origin)
        # How much of the old picture each channel still shows, out of 256.
        self.old_weights = [256] * 4
        self._curve = response.curve
        self._origin = tuple(origin)
        self._target = target
        self._from, self._to = (
            [min(65279, round(65280 * (level / 65536) ** (1 / response.gamma))) for level in end]
            for end in (origin, target)
        )

    def left_ms(self) -> int:
        return max(0, self.duration_ms - self.elapsed_ms)

    def update(self) -> None:
        done = ratio(self.elapsed_ms, self.duration_ms)
        curve = self._curve
        for channel in range(4):
            start = self._from[channel]
            place = start + ((self._to[channel] - start) * done >> 14)
            below = curve[place >> 8]
            level = below + ((curve[(place >> 8) + 1] - below) * (place & 255) + 128 >> 8)
            origin = self._origin[channel]
            target = self._target[channel]
            self.levels[channel] = min(max(level, min(origin, target)), max(origin, target))
            self.old_weights[channel] = ratio(start * (ONE - done) >> 14, place) >> 6
