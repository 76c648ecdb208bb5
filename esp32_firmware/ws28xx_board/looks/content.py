"""Takes down all that a light shows, and brings it back in one call."""

from ws28xx_board.files import look_files, records
from ws28xx_board.light.commands import TUNING
from ws28xx_board.light.state import DEFAULT_TUNING, PAINTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light


def take(light: "Light", name: str) -> "tuple[Fields, Any]":
    """The look of a light that is on, and its painted pixels."""
    strip = light.strip
    is_strip = light is strip.base
    parts = strip.lit() if is_strip else [light]
    # Where a strip's base is dark, other lights get the look of its brightest segment.
    shown = light if light.on else max(parts, key=lambda part: part.brightness)
    state = _record(shown)
    if strip.follows_base(shown):
        state.update(zip(TUNING, strip.base.tuning()))
    state.update(on=light.on, look="")
    count = light.length if any(part.effect == PAINTED for part in parts) else 0
    look = {
        "format": look_files.FORMAT,
        "name": name,
        "light": light.id,
        "state": state,
        "segments": {str(part.id): _record(part) for part in strip.lights[1:] if is_strip},
        "pixels": count,
    }
    return look, strip.canvas().along(light) if count else ()


def _record(light: "Light") -> "Fields":
    record = records.to_record(light.snapshot())
    del record["tuning_before_look"], record["resumes"]
    return record


def recall(light: "Light", change: "Fields", looks: "list[str]") -> None:
    """Set `light` to the look that `change` names. What is still to apply stays in `change`."""
    name = change.pop("effect")
    strip = light.strip
    base = strip.base
    parts = strip.lights if light is base else [light]
    on = change.pop("on", light.report()[0])
    before = (light.style(), light.look)
    tuning = light.tuning_before_look or light.tuning()
    look, file = look_files.open_look(name)
    with file:
        light.restore(records.to_snapshot(look["state"], ()))
        own_segments = look["segments"] if look["light"] == light.id else {}
        light.on = light.on or not own_segments
        for part in parts[1:]:
            if str(part.id) in own_segments:
                part.restore(records.to_snapshot(own_segments[str(part.id)], looks))
            else:
                part.take_style(light)
                part.speed, part.intensity, part.palette = DEFAULT_TUNING
        if look["pixels"]:
            _paint(light, look["pixels"], file)
    nothing_lit = not strip.lit()  # its lit segments have been removed since
    for part in parts:
        part.resumes = part.on or nothing_lit
        part.on = on and part.resumes
        if part.effect == PAINTED:
            part.source = None
    light.look = name
    light.tuning_before_look = tuning
    change.pop("rgb", None)
    change.pop("kelvin", None)
    if light is base and change.get("brightness") == light.report()[1]:
        del change["brightness"]  # as a scene sends it: the segments keep their own
    if light is not base:
        light.brightness = change.get("brightness", light.brightness)
        if before != (light.style(), light.look):
            base.leave_look()


def _paint(light: "Light", count: int, file: "BinaryIO") -> None:
    """Stretch or squeeze the look's pixels to the light's length."""
    canvas = light.strip.canvas()
    taken = rgb = 0
    for position in range(light.length):
        while taken <= (2 * position + 1) * count // (2 * light.length):
            rgb = int.from_bytes(file.read(3), "big")
            taken += 1
        canvas.put(light, position, rgb)
