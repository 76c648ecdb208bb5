"""A strip with segments: its zones, and what commands mean. Other strips do not load this."""

from micropython import const

from ws28xx_board.light.commands import change_part, tune
from ws28xx_board.light.state import PLUS_SEGMENTS, SEGMENTS
from ws28xx_board.light.zone import Zone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light
    from ws28xx_board.light.strip import Strip

# Lights that go off this close together went off as one, as when a whole room is switched.
_ONE_GESTURE_MS = const(100)


def divide(strip: "Strip") -> "list[Zone]":
    """A zone for each segment, and one of the base for each gap."""
    zones = []
    at = 0
    for segment in sorted(strip.segments, key=lambda segment: segment.start):
        if at < segment.start:
            zones.append(Zone(strip.base, at, segment.start))
        at = segment.start + segment.length
        zones.append(Zone(segment, segment.start, at))
    if at < strip.base.length:
        zones.append(Zone(strip.base, at, strip.base.length))
    return zones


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
        part.on, part.brightness, part.rgb, part.kelvin, part.effect = base.style()
        part.resumes = True
        part.leave_look()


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
    reported = base.report()[1]
    brightness = change.get("brightness", reported)
    if brightness != reported or (on is False and "brightness" in change):
        for part in strip.lights:
            if part.on and part.brightness != reported:
                base.leave_look()  # it had parts at different levels, and now it has not
            part.brightness = brightness


def _remember_lit(strip: "Strip", now_ms: int) -> None:
    if strip.lit() and now_ms - strip.last_off_ms & 0x3FFFFFFF > _ONE_GESTURE_MS:
        for part in strip.lights:
            part.resumes = part.on
    strip.last_off_ms = now_ms
