"""Looks: all that a light shows, taken down under a name and brought back in one call."""

from array import array

from ws28xx_board import fields
from ws28xx_board.light import kernels
from ws28xx_board.light.commands import TUNING
from ws28xx_board.light.state import PAINTED
from ws28xx_board.light.strip import new_picture
from ws28xx_board.settings import checks
from ws28xx_board.stored import look_files, records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.state import Light

SCHEMA: "Schema" = {
    "format": (fields.whole, look_files.FORMAT, look_files.FORMAT),
    "name": (checks.name,),
    "light": (fields.whole, 1, fields.MAX_ID),
    "state": (checks.mapping,),
    "segments": (checks.mapping,),
    "pixels": (fields.whole, 0, checks.MAX_PIXELS),
}


def take(light: "Light", name: str) -> "tuple[Fields, array[int]]":
    """The look of a light that is on, and its painted pixels."""
    strip = light.strip
    is_strip = light is strip.base
    parts = strip.lit() if is_strip else [light]
    # Where a strip's base is dark, other lights get the look of its brightest segment.
    shown = light if light.on else max(parts, key=lambda part: part.brightness)
    state = _record(shown)
    state.update(on=light.on, look="")
    pixels = array("I")
    if any(part.effect == PAINTED for part in parts):
        pixels = strip.canvas()
        if not is_strip:
            pixels = pixels[light.start : light.start + light.length]
            if light.reverse:
                kernels.flip(pixels, 0, light.length)
    look = {
        "format": look_files.FORMAT,
        "name": name,
        "light": light.id,
        "state": state,
        "segments": {str(part.id): _record(part) for part in strip.segments if is_strip},
        "pixels": len(pixels),
    }
    return look, pixels


def _record(light: "Light") -> "Fields":
    record = records.to_record(light)
    del record["tuning_before_look"], record["resumes"]
    if light.on and light.follows_base():
        for key in TUNING:
            record[key] = getattr(light.strip.base, key)
    return record


def recall(board: "Board", light: "Light", change: "Fields") -> None:
    """Set `light` to the look that `change` names. What is still to apply stays in `change`."""
    name = change.pop("effect")
    strip = light.strip
    base = strip.base
    parts = strip.lights if light is base else [light]
    on = change.pop("on", light.report()[0])
    before = (light.style(), light.look)
    tuning = light.tuning_before_look or [getattr(light, key) for key in TUNING]
    look, file = look_files.open_look(name)
    with file:
        look = fields.read(look, SCHEMA, tuple(SCHEMA), subject=f"Look '{name}': ")
        light.restore(records.to_snapshot(look["state"], ()))
        own_segments = look["segments"] if look["light"] == light.id else {}
        light.on = light.on or not own_segments
        for part in parts[1:]:
            if str(part.id) in own_segments:
                part.restore(records.to_snapshot(own_segments[str(part.id)], board.looks))
            else:
                part.on, part.brightness, part.rgb, part.kelvin, part.effect = light.style()
                part.leave_look()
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
    if light is not base:
        light.brightness = change.get("brightness", light.brightness)
        if before != (light.style(), light.look):
            base.leave_look()


def _paint(light: "Light", count: int, file: "BinaryIO") -> None:
    """Stretch or squeeze the look's pixels to the light's length."""
    canvas = light.strip.canvas()
    start, length = light.start, light.length
    if count == length:
        file.readinto(memoryview(canvas)[start : start + length])
    else:
        saved = new_picture(count)
        file.readinto(saved)
        for position in range(length):
            canvas[start + position] = saved[(2 * position + 1) * count // (2 * length)]
    if light.reverse:
        kernels.flip(canvas, start, start + length)
