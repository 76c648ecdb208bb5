"""The rules between a strip and its segments. Other strips do not load this."""

from micropython import const

from ws28xx_board import effects
from ws28xx_board.light.commands import TUNING, change_part, tune
from ws28xx_board.light.state import DEFAULT_TUNING, PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light
    from ws28xx_board.light.strip import Strip

# Lights that go off this close together went off as one, as when a whole room is switched.
_ONE_GESTURE_MS = const(100)


def follows_base(segment: "Light") -> bool:
    base = segment.strip.base
    if not base.on or segment.look or segment.effect != base.effect:
        return False
    if segment.effect == PAINTED:
        return True
    if segment.effect != SOLID:
        for key, default in zip(TUNING, DEFAULT_TUNING):
            if getattr(segment, key) not in (default, getattr(base, key)):
                return False
    colored = segment.effect == SOLID or effects.uses_color(segment.effect)
    return not colored or segment.color() == base.color()


def sum_up(strip: "Strip") -> "tuple[Light, bool, int, str]":
    """For the strip's report: the light whose colour it gives, on, brightness and effect."""
    base = strip.base
    lit = strip.lit()
    if not lit:
        return base, False, base.brightness, base.effect
    brightest = max(lit, key=lambda part: part.brightness)
    if not any(part.follows_base() for part in lit):
        return brightest, True, brightest.brightness, SEGMENTS
    brightness = (base if base in lit else brightest).brightness
    style = (True, brightness) + base.style()[2:]
    if all(part.style() == style and follows_base(part) for part in strip.segments):
        return base, True, brightness, base.effect
    effect = "Solid" if base.effect == SOLID else base.effect
    return base, True, brightness, effect + PLUS_SEGMENTS


def apply(light: "Light", change: "Fields", now_ms: int) -> None:
    strip = light.strip
    base = strip.base
    effect = change.get("effect", "")
    if change.get("on") is False:
        _remember_lit(strip, now_ms)
    if light is not base:
        before = (light.style(), light.look)
        change_part(light, change)
        if before != (light.style(), light.look):
            base.leave_look()
    elif effect == SEGMENTS or effect.endswith(PLUS_SEGMENTS):
        _change_base_alone(base, change)
    elif effect or "rgb" in change or "kelvin" in change:
        _restyle_all(strip, change)
    else:
        tune(base, change)
        _switch_all(strip, change)


def _change_base_alone(base: "Light", change: "Fields") -> None:
    """A scene sends back what a mixed strip reported. Its segments get calls of their own."""
    if change["effect"] == SEGMENTS:
        base.on = False
        base.leave_look()
        tune(base, change)
    else:
        change_part(base, change)
    if change.get("on") is False:
        _switch_all(base.strip, change)


def _restyle_all(strip: "Strip", change: "Fields") -> None:
    base = strip.base
    base.on, base.brightness = base.report()[:2]
    change_part(base, change)
    base.resumes = True
    for part in strip.segments:
        if part.style()[2:] != base.style()[2:]:
            base.leave_look()
        part.take_style(base)
        part.resumes = True
        if not follows_base(part) and base.on:
            part.speed, part.intensity, part.palette = DEFAULT_TUNING


def _switch_all(strip: "Strip", change: "Fields") -> None:
    base = strip.base
    on = change.get("on")
    if on is False:
        for part in strip.lights:
            part.on = False
    elif on and not strip.lit():
        remembered = any(zone.light.resumes for zone in strip.zones)
        for part in strip.lights:
            part.on = part.resumes or not remembered
    elif on and "brightness" not in change:
        for part in strip.lights:
            if not part.on:
                part.on = True
                base.leave_look()
    if "brightness" in change:
        if len({part.brightness for part in strip.lit()}) > 1:
            base.leave_look()  # It had parts at different levels, and now it has not.
        for part in strip.lights:
            part.brightness = change["brightness"]


def _remember_lit(strip: "Strip", now_ms: int) -> None:
    if strip.lit() and now_ms - strip.last_off_ms & 0x3FFFFFFF > _ONE_GESTURE_MS:
        for part in strip.lights:
            part.resumes = part.on
    strip.last_off_ms = now_ms
