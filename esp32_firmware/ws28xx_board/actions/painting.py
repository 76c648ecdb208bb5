"""The actions that set single pixels: set_pixels, gradient and progress."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.color import WHITE, peak
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.sources import Animation
from ws28xx_board.light.state import PAINTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.state import Light
    from ws28xx_board.light.zone import Zone

    Pixels = Iterator[tuple[int, int]]  # positions along the light, with their colours


def set_pixels(board: "Board", request: "Fields", data: "Data") -> None:
    position = (fields.whole, 0, fields.MAX_ID)
    schema: Schema = {
        "ranges": (fields.items, 0, fields.MAX_PIXELS),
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
    if sum(end - begin for begin, end, _ in runs) > 2 * fields.MAX_PIXELS:
        raise Refusal("The ranges paint the same pixels too many times", ("ranges",), "too_large")
    data_bytes = sum(map(len, data))
    if data_bytes % 3:
        raise Refusal("The data must be three bytes a pixel", ("data",))
    start = values.get("start", 0)
    if data_bytes:
        _check_end(light, start + data_bytes // 3, "start")

    def pixels() -> "Pixels":
        for begin, end, rgb in runs:
            for position in range(begin, end):
                yield position, rgb
        position = start
        for piece in data:
            for at in range(0, len(piece), 3):
                yield position, piece[at] << 16 | piece[at + 1] << 8 | piece[at + 2]
                position += 1

    _paint(board, light, values, pixels(), not values.get("clear"))


def gradient(board: "Board", request: "Fields", data: "Data") -> None:
    light, values = _read(board, request, {"colors": (fields.items, 2, 16, fields.color)}, "colors")
    stops = values["colors"] + values["colors"][-1:]

    def pixels() -> "Pixels":
        for position in range(light.length):
            place = position * (len(stops) - 2) * 256 // max(1, light.length - 1)
            yield position, _mix(stops[place >> 8], stops[(place >> 8) + 1], place & 255)

    _paint(board, light, values, pixels(), False)


def progress(board: "Board", request: "Fields", data: "Data") -> None:
    color = (fields.color,)
    schema: Schema = {"percent": (fields.number, 0, 100), "rgb": color, "background": color}
    light, values = _read(board, request, schema, "percent")
    rgb, background = values.get("rgb", WHITE), values.get("background", 0)
    filled, tip = divmod(round(values["percent"] * light.length * 256 / 100), 256)

    def pixels() -> "Pixels":
        for position in range(light.length):
            yield position, rgb if position < filled else background
        if tip:
            yield filled, _mix(background, rgb, tip)

    _paint(board, light, values, pixels(), False)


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


def _paint(board: "Board", light: "Light", values: "Fields", pixels: "Pixels", keep: bool) -> None:
    """With `keep`, the light's other pixels go on as they look now. Without, they are dark."""
    strip = light.strip

    def prepare() -> None:
        canvas = strip.canvas()
        for zone in strip.zones_of(light):
            if not (keep and zone.light.on):
                rgb_values: Iterable[int] = (0 for _ in range(zone.first, zone.end))
            elif zone.light.effect != PAINTED:
                rgb_values = _as_it_looks(zone)
            else:
                continue
            for position, rgb in enumerate(rgb_values, zone.first):
                canvas.put(strip.base, position, rgb)
        for position, rgb in pixels:
            canvas.put(light, position, rgb)
        if light is not strip.base:
            strip.base.leave_look()
        for part in strip.lights if light is strip.base else (light,):
            part.source = None  # a new source is what makes it cross-fade

    change: Fields = {key: values[key] for key in ("brightness", "transition_ms") if key in values}
    change.update(on=True, effect=PAINTED)
    board.change(light, change, prepare)


def _as_it_looks(zone: "Zone") -> "Iterator[int]":
    """The pixels of a zone that is set to a colour or an effect, at full brightness."""
    strip = zone.light.strip
    if not isinstance(zone.source, Animation):
        return (zone.light.color() for _ in range(zone.first, zone.end))
    # The strip's own picture is still needed if the fade to the paint is to start from it.
    picture = (
        strip.spare if (zone.fade or zone.covered) and not zone.spare_is_lent else strip.picture
    )
    zone.shows_stream = False
    strip.draw_animation(zone.source, zone, picture)
    drawn = zone.source.light
    share = (peak(drawn.color()) * 257 + 128 >> 8) if drawn.colors_effect() else 256
    return (_mix(0, picture[at], share) for at in range(zone.first, zone.end))
