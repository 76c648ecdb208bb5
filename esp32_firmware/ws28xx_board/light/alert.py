"""A colour shown over a light for a while. The light's state, and its fades, go on beneath."""

from micropython import const

from ws28xx_board.light.color import WHITE
from ws28xx_board.light.sources import CLOCK_MASK, PLAIN
from ws28xx_board.pixels.kernels import ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.fields import Fields
    from ws28xx_board.light.color import Levels
    from ws28xx_board.light.state import Light

PATTERNS = ("blink", "pulse", "solid")
# Under three flashes a second, the usual limit for people who are sensitive to them.
_BLINK_MS = const(500)
_PULSE_MS = const(1000)


class Alert:
    def __init__(self, light: "Light", peak: "Levels", pattern: str, duration_ms: int) -> None:
        """It shows from the next frame, in place of any other alert on that light."""
        strip = light.strip
        self.levels = list(peak)
        self._peak = peak
        self._pattern = pattern
        self._duration_ms = duration_ms
        self._start_ms = -1
        self._curve = strip.response.curve
        for zone in strip.zones_of(light):
            zone.alert = self
        strip.changed = True

    def update(self, clock_ms: int) -> bool:
        """Set `levels` for that time on the strip's clock. False once the alert is over."""
        if self._start_ms < 0:
            self._start_ms = clock_ms
        age_ms = clock_ms - self._start_ms & CLOCK_MASK
        value = 255
        if self._pattern == "blink":
            value = 255 if age_ms % _BLINK_MS < _BLINK_MS // 2 else 0
        elif self._pattern == "pulse":
            value = 255 - (255 * ratio(abs(age_ms % _PULSE_MS * 2 - _PULSE_MS), _PULSE_MS) >> 14)
        for channel in range(len(self.levels)):
            self.levels[channel] = self._peak[channel] * (self._curve[value] >> 2) >> 14
        return age_ms < self._duration_ms

    def fill(self, out: "array[int]", first: int, end: int) -> None:
        PLAIN.fill(out, first, end)


def flash(light: "Light", change: "Fields") -> None:
    """A set_light with flash_ms: it blinks in the given colour, or else in the light's own."""
    own_brightness, own_rgb, own_kelvin = light.report()[1:4]
    kelvin = 0 if "rgb" in change else change.get("kelvin", own_kelvin)
    rgb = change.get("rgb", own_rgb or WHITE)
    brightness = change.get("brightness", own_brightness)
    peak = light.strip.response.levels(brightness, rgb, False, kelvin)
    Alert(light, peak, "blink", change["flash_ms"])
