"""What a command means for a light's state. docs/lights.md gives the rules and their reasons."""

from ws28xx_board import effects
from ws28xx_board.light.color import WHITE
from ws28xx_board.light.state import DEFAULT_PALETTE, PLUS_SEGMENTS, SEGMENTS, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light

TUNING = ("speed", "intensity", "palette")


def change_part(light: "Light", change: "Fields") -> None:
    light.on = change.get("on", light.on)
    light.brightness = change.get("brightness", light.brightness)
    before = (light.rgb, light.kelvin)
    if "rgb" in change:
        light.rgb, light.kelvin = change["rgb"], 0
    elif "kelvin" in change:
        light.rgb, light.kelvin = WHITE, change["kelvin"]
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
    tune(light, change)


def tune(light: "Light", change: "Fields") -> None:
    before = light.tuning()
    light.speed = change.get("speed", light.speed)
    light.intensity = change.get("intensity", light.intensity)
    light.palette = change.get("palette", light.palette)
    if light.tuning() != before:
        light.leave_look()
