"""The actions that set single pixels: set_pixels, gradient and progress."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light import kernels
from ws28xx_board.light.color import WHITE
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import PAINTED, SOLID
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.state import Light


def set_pixels(board: "Board", request: "Fields", data: bytes) -> None:
    position = (fields.whole, 0, fields.MAX_ID)
    schema: Schema = {
        "ranges": (fields.items, 0, checks.MAX_PIXELS),
        "start": position,
        "clear": (fields.flag,),
    }
    light, values = _read(board, request, schema)
    schema = {"start": position, "length": (fields.whole, 1, fields.MAX_ID), "rgb": (fields.color,)}
    runs = []
    for index, raw in enumerate(values.get("ranges", ())):
        run = fields.read(raw, schema, ("start", "rgb"), ("ranges", index), f"Range {index + 1}: ")
        runs.append((run["start"], run["start"] + run.get("length", 1), run["rgb"]))
        _check_end(light, runs[-1][1], "ranges", index)
    if len(data) % 3:
        raise Refusal("The data must be three bytes a pixel", ("data",))
    start = values.get("start", 0)
    if data:
        _check_end(light, start + len(data) // 3, "start")

    def draw(canvas: "array[int]", first: int) -> None:
        if values.get("clear"):
            kernels.fill(canvas, first, first + light.length, 0)
        for begin, end, rgb in runs:
            kernels.fill(canvas, first + begin, first + end, rgb)
        for at in range(0, len(data), 3):
            canvas[first + start + at // 3] = data[at] << 16 | data[at + 1] << 8 | data[at + 2]

    _paint(board, light, values, draw)


def gradient(board: "Board", request: "Fields", data: bytes) -> None:
    light, values = _read(board, request, {"colors": (fields.items, 2, 16, fields.color)}, "colors")
    stops = values["colors"] + values["colors"][-1:]

    def draw(canvas: "array[int]", first: int) -> None:
        for position in range(light.length):
            place = position * (len(stops) - 2) * 256 // max(1, light.length - 1)
            canvas[first + position] = _mix(stops[place >> 8], stops[(place >> 8) + 1], place & 255)

    _paint(board, light, values, draw)


def progress(board: "Board", request: "Fields", data: bytes) -> None:
    color = (fields.color,)
    schema: Schema = {"percent": (fields.number, 0, 100), "rgb": color, "background": color}
    light, values = _read(board, request, schema, "percent")
    rgb, background = values.get("rgb", WHITE), values.get("background", 0)
    filled, tip = divmod(round(values["percent"] * light.length * 256 / 100), 256)

    def draw(canvas: "array[int]", first: int) -> None:
        kernels.fill(canvas, first, first + light.length, rgb)
        if filled < light.length:
            kernels.fill(canvas, first + filled, first + light.length, background)
            canvas[first + filled] = _mix(background, rgb, tip)

    _paint(board, light, values, draw)


def _read(
    board: "Board", request: "Fields", schema: "Schema", *required: str
) -> "tuple[Light, Fields]":
    schema.update(
        light=SET_LIGHT["light"],
        brightness=(fields.whole, 1, 255),
        transition_ms=SET_LIGHT["transition_ms"],
    )
    values = fields.read(request, schema, ("light",) + required)
    return board.light(values["light"]), values


def _check_end(light: "Light", end: int, *path: "str | int") -> None:
    if end > light.length:
        last = light.length - 1
        raise Refusal(f"Pixel {end - 1} is past the end: '{light.name}' has 0 to {last}", path)


def _mix(old: int, new: int, share: int) -> int:
    mixed = 0
    for shift in (16, 8, 0):
        start = old >> shift & 255
        mixed |= start + (((new >> shift & 255) - start) * share + 128 >> 8) << shift
    return mixed


def _paint(
    board: "Board", light: "Light", values: "Fields", draw: "Callable[[array[int], int], None]"
) -> None:
    """`draw` gets the canvas, turned the light's way, and where the light begins in it."""
    strip = light.strip
    first, end = light.start, light.start + light.length

    def prepare() -> None:
        canvas = strip.canvas()
        _start_from_what_shows(light, canvas)
        if light.reverse:
            kernels.flip(canvas, first, end)
        draw(canvas, first)
        if light.reverse:
            kernels.flip(canvas, first, end)
        if light is not strip.base:
            strip.base.leave_look()
        for part in strip.lights if light is strip.base else (light,):
            part.source = None  # a new source is what makes it cross-fade

    change: Fields = {key: values[key] for key in ("brightness", "transition_ms") if key in values}
    change.update(on=True, effect=PAINTED)
    board.change(light, change, prepare)


def _start_from_what_shows(light: "Light", canvas: "array[int]") -> None:
    for zone in light.strip.zones_of(light):
        owner = zone.light
        if owner.on and owner.effect == PAINTED:
            continue
        if owner.on and owner.effect != SOLID and not zone.covered:
            kernels.copy(canvas, zone.first, zone.end, light.strip.picture)
        else:
            solid = owner.on and owner.effect == SOLID
            kernels.fill(canvas, zone.first, zone.end, owner.color() if solid else 0)
