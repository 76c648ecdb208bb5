"""Keeps what is on lit, where a current limit or the chip's coarse steps would leave it dark."""

from micropython import const

from ws28xx_board.light.color import DARK, WHITE
from ws28xx_board.light.sources import PLAIN, Animation
from ws28xx_board.pixels import lifting
from ws28xx_board.pixels.frame import Frame
from ws28xx_board.pixels.kernels import GAIN, ONE, portion, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.light.color import Levels
    from ws28xx_board.light.strip import Strip
    from ws28xx_board.light.zone import Zone

# An effect with no value this high means to be dark. From so many steps up, that value is lit.
_MEANT_VALUE = const(48)
_AMPLE_STEPS = const(20)
_BRIGHTNESS = const(3)  # its place among the levels
_MOST_DIES = const(5)


class _Floor:
    """What a zone keeps. Through a fade, it also keeps what it kept before."""

    def __init__(self, zone: "Zone", channels: int) -> None:
        self.zone = zone
        self.levels = self.fading_levels = DARK  # those of the lowest brightness
        self.is_paint = self.fades_paint = False
        self.held = [0] * channels  # the levels of this frame


class Faint:
    """Encodes a strip's frame in place of `Strip.render`, where that may be needed."""

    def __init__(self, strip: "Strip") -> None:
        self._strip = strip
        self._trim: Callable[[Frame, int], None] | None = None
        self._floors = [_Floor(zone, 7 if strip.frame.white_die else 4) for zone in strip.zones]
        self._step = 256 if strip.frame.full < 0xFFFF else 1

    def review(self) -> None:
        """The zones have new targets."""
        self._trim = None
        limit, levels = self._strip.frame.limit, self._strip.response.levels
        if limit and limit.is_tight:
            from ws28xx_board.pixels.trimming import trim

            self._trim = trim
        for floor in self._floors:
            zone, light = floor.zone, floor.zone.light
            floor.fading_levels, floor.fades_paint = floor.levels, floor.is_paint
            floor.is_paint = not (zone.source is PLAIN or isinstance(zone.source, Animation))
            if zone.target is not DARK and zone.source is PLAIN:
                floor.levels = levels(1, light.rgb, False, light.kelvin)
            elif zone.target is not DARK:
                floor.levels = levels(1, WHITE, True)

    def needed_below(self) -> int:
        """At the zones' present levels, frames of a lower gain than this need `encode`."""
        below = 0
        for floor in self._floors:
            zone = floor.zone
            strongest = _strongest(zone.levels)
            if strongest:
                if floor.is_paint or (floor.fades_paint and zone.fade):
                    return ONE + 1
                ample = ratio(_AMPLE_STEPS * self._step, strongest) + (zone.source is not PLAIN)
                below = ample if ample > below else below
        return below

    def encode(self) -> None:
        """Allocates nothing."""
        frame = self._strip.frame
        limit, gain = frame.limit, frame.plan[GAIN]
        is_held = gain < ONE and self._hold(gain)
        if limit and is_held:
            frame.plan[GAIN] = self._fit(gain, limit.budget)
        is_starved = is_held and frame.plan[GAIN] < ONE
        lifted = 0
        for floor in self._floors:
            lifted += self._encode(floor, floor.held if is_held else floor.zone.levels, is_starved)
        if self._trim and limit and (lifted or is_held):
            self._trim(frame, limit.budget // self._step)
        if is_held:  # for the estimate of the current
            frame.plan[GAIN] = ratio(portion(self._load(), frame.plan[GAIN]), self._strip.load())

    def _hold(self, gain: int) -> bool:
        """Set `held` to the levels at that gain, or their floors. Say whether any floor counts."""
        is_held = False
        for floor in self._floors:
            zone, held = floor.zone, floor.held
            is_dim = _strongest(zone.levels) * gain >> 14 < _AMPLE_STEPS * self._step
            before = floor.fading_levels if zone.fade else DARK
            for channel in range(len(held)):
                level = zone.levels[channel] if channel < len(zone.levels) else 0
                held[channel] = level * gain >> 14
                if is_dim and channel != _BRIGHTNESS:
                    least = self._step if zone.alert else _at(floor.levels, before, channel)
                    least = 0 if zone.shows_stream else min(least, level)
                    if held[channel] < least:
                        held[channel] = least
                        is_held = True
        return is_held

    def _fit(self, gain: int, budget: int) -> int:
        """Pay for the floors with the levels above them. Give the gain that is needed even then."""
        load = self._load()
        if load <= budget:
            return ONE
        self._hold(0)
        floors = self._load()
        if floors <= budget:
            # The load is convex in the gain, so a straight line between the two errs low.
            spare = max(0, budget - floors - _MOST_DIES * len(self._strip.picture))
            self._hold(portion(gain, ratio(spare, load - floors)))
        return ratio(budget, floors)

    def _load(self) -> int:
        strip = self._strip
        load = 0
        for floor in self._floors:
            zone = floor.zone
            load += strip.frame.load(strip.picture, zone.first, zone.end, zone.curve, floor.held)
        return load

    def _encode(self, floor: _Floor, levels: "Levels", is_starved: bool) -> int:
        """Give the number of dies that had to be lifted to their first step."""
        zone = floor.zone
        picture, frame = self._strip.picture, self._strip.frame
        first, end = zone.first, zone.end
        Frame.encode(frame, picture, first, end, zone.curve, levels, zone.dithered)  # not spread
        lifted = 0
        if not zone.covered and (floor.is_paint or (zone.fade and floor.fades_paint)):
            least_value = 1
        elif zone.source is PLAIN or zone.covered:
            least_value = is_starved and not zone.shows_stream
        else:
            least_value = lifting.peak_if_dark(picture, frame.wire, frame.plan, first, end)
            least_value = least_value if least_value >= _MEANT_VALUE else 0
        if least_value and _strongest(zone.levels) >= self._step:
            lifted = lifting.lift(
                picture, frame.wire, zone.curve, frame.plan, first, end, levels, least_value
            )
        frame.spread(first, end)
        return int(lifted)


def _at(levels: "Levels", others: "Levels", channel: int) -> int:
    level = levels[channel] if channel < len(levels) else 0
    return max(level, others[channel]) if channel < len(others) else level


def _strongest(levels: "Levels") -> int:
    top = levels[0] if levels[0] > levels[1] else levels[1]
    top = top if top > levels[2] else levels[2]
    return max(top, levels[5], levels[6]) if len(levels) > 4 else top
