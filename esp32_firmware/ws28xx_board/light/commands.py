"""What a command means for a light's state. docs/lights.md gives the rules and their reasons."""

from micropython import const

from ws28xx_board import effects
from ws28xx_board.light.state import DEFAULT_PALETTE, PLUS_SEGMENTS, SEGMENTS, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light
    from ws28xx_board.light.strip import Strip

TUNING = ("speed", "intensity", "palette")
# Lights that go off this close together went off as one, as when a whole room is switched.
_ONE_GESTURE_MS = const(100)


def apply(light: "Light", change: "Fields", now_ms: int) -> None:
    """`change` holds checked fields of a set_light request; its effect is not a saved look."""
    strip = light.strip
    base = strip.base
    effect = change.get("effect", "")
    if change.get("on") is False:
        _remember_lit(strip, now_ms)
    if light is not base:
        before = (light.style(), light.look)
        _change_part(light, change)
        if before != (light.style(), light.look):
            base.leave_look()
    elif not strip.segments:
        _change_part(base, change)
    elif effect == SEGMENTS or effect.endswith(PLUS_SEGMENTS):
        _change_base_alone(base, change)
    elif effect or "rgb" in change or "kelvin" in change:
        _restyle_all(strip, change)
    else:
        _tune(base, change)
        _switch_all(strip, change)


def _change_part(light: "Light", change: "Fields") -> None:
    light.on = change.get("on", light.on)
    light.brightness = change.get("brightness", light.brightness)
    before = (light.rgb, light.kelvin)
    if "rgb" in change:
        light.rgb, light.kelvin = change["rgb"], 0
    elif "kelvin" in change:
        light.kelvin = change["kelvin"]
    if "effect" in change:
        effect = change["effect"].replace(PLUS_SEGMENTS, "")
        light.effect = SOLID if effect in ("Solid", SEGMENTS) else effect
        if light.tuning_before_look:
            light.speed, light.intensity, light.palette = light.tuning_before_look
        light.leave_look()
    elif "rgb" in change or "kelvin" in change:
        was = (before, light.effect, light.palette)
        if effects.uses_color(light.effect):
            light.palette = DEFAULT_PALETTE
        else:
            light.effect = SOLID
        if was != ((light.rgb, light.kelvin), light.effect, light.palette):
            light.leave_look()
    _tune(light, change)


def _tune(light: "Light", change: "Fields") -> None:
    for key in TUNING:
        if change.get(key, getattr(light, key)) != getattr(light, key):
            setattr(light, key, change[key])
            light.leave_look()


def _change_base_alone(base: "Light", change: "Fields") -> None:
    """A scene sends back what a mixed strip reported. Its segments get calls of their own."""
    if change["effect"] == SEGMENTS:
        base.on = False
        base.leave_look()
        _tune(base, change)
    else:
        _change_part(base, change)
    if change.get("on") is False:
        _switch_all(base.strip, change)


def _restyle_all(strip: "Strip", change: "Fields") -> None:
    base = strip.base
    base.on, base.brightness = base.report()[:2]
    _change_part(base, change)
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
