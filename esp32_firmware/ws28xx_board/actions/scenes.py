"""What a client needs to keep scenes itself: a light's paint, and many changes as one fade."""

from binascii import b2a_base64
from time import ticks_ms

from micropython import const

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.commands import TUNING
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import PAINTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.state import Light

    Run = tuple[Light, int, int]  # with its first pixel and its end, along the strip

_MOST_CHANGES = const(64)
_PAGE_PIXELS = const(64)
_PAGES_AN_ANSWER = const(4)


def get_paint(board: "Board", request: "Fields", data: "Data") -> "Fields":
    """Only the pages whose fingerprints the client lacks, so a progress bar's step is one."""
    schema: Schema = {
        "light": SET_LIGHT["light"],
        "page": (fields.whole, 0, fields.MAX_PIXELS),
        "known": (str,),
    }
    values = fields.read(request, schema, ("light",))
    light = board.light(values["light"])
    canvas, known = light.strip.canvas(), values.get("known", "")
    pages: list[tuple[int, str]] = []
    answer = {"pixels": light.length, "pages": pages, "next": None}
    for page in range(values.get("page", 0), (light.length - 1) // _PAGE_PIXELS + 1):
        first = light.start + _PAGE_PIXELS * page
        end = min(first + _PAGE_PIXELS, light.start + light.length)
        if canvas.fingerprint(first, end) != known[8 * page : 8 * page + 8]:
            if len(pages) == _PAGES_AN_ANSWER:
                answer["next"] = page
                break
            pixels = b"".join([bytes(view) for view in canvas.views(first, end)])
            pages.append((page, b2a_base64(pixels)[:-1].decode()))
    return answer


def set_lights(board: "Board", request: "Fields", data: "Data") -> None:
    schema: Schema = {
        "changes": (fields.items, 0, _MOST_CHANGES),
        "paint": (fields.items, 0, _MOST_CHANGES, fields.items, 3, 3, fields.whole, 0, 1 << 20),
        "transition_ms": SET_LIGHT["transition_ms"],
    }
    values = fields.read(request, schema)
    changes = values.pop("changes", [])
    for index, raw in enumerate(changes):
        changes[index] = _checked(board, raw, index)  # in place, to free the raw one
    runs = _runs(board, values.pop("paint", ()), sum(map(len, data)))
    named = [board.light(change["light"]) for change in changes] + [run[0] for run in runs]
    if not named:
        return
    strip = named[0].strip
    if any(light.strip is not strip for light in named):
        raise Refusal("All the lights must be on one strip", ("changes",))
    commanded = [
        light
        for light, change in zip(named, changes)
        if any(key != "light" and key not in TUNING for key in change)
    ]
    if commanded:
        values["transition_ms"] = values.get("transition_ms")  # It is more than tuning.

    def prepare() -> None:
        _paint(runs, data)
        board.catch_up()
        ends_stream = False
        for light, change in zip(named, changes):
            ends_stream = ends_stream or (light is strip.base and change.get("on") is False)
            _apply(board, light, change)
        if ends_stream and not strip.lit():
            values["on"] = False
        for light in commanded:
            if board.receiver and light is not strip.base and not light.on:
                board.receiver.end(light)
        if strip.base not in commanded:
            for light in commanded[1:]:
                _cut_short(light, values["transition_ms"])

    first = strip.base if strip.base in commanded else (commanded or named)[0]
    board.change(first, values, prepare)
    for light in named:
        board.announce(light)  # Its paint may differ.


def _checked(board: "Board", raw: object, index: int) -> "Fields":
    try:
        if isinstance(raw, dict) and "look" in raw:
            return fields.read(
                raw, {"light": SET_LIGHT["light"], "look": (str,)}, ("light", "look")
            )
        change = board.checked(raw)
        for key in ("flash_ms", "transition_ms"):
            if key in change:
                raise Refusal(key + " is not for one change of several", (key,))
        return change
    except Refusal as wrong:
        wrong.path = ("changes", index) + wrong.path
        raise


def _runs(board: "Board", paint: "list[list[int]]", data_bytes: int) -> "list[Run]":
    runs: list[Run] = []
    for id, start, count in paint:
        light = board.light(id)
        if start + count > light.length:
            raise Refusal(f"The paint is past the end of '{light.name}'", ("paint", len(runs)))
        runs.append((light, light.start + start, light.start + start + count))
        data_bytes -= 3 * count
    if data_bytes:
        raise Refusal("The data must be three bytes for each painted pixel", ("data",))
    return runs


def _paint(runs: "list[Run]", data: "Data") -> None:
    left = memoryview(b"")
    for light, first, end in runs:
        for view in light.strip.canvas().views(first, end):
            at = 0
            while at < len(view):
                left = left or memoryview(data.pop(0))
                count = min(len(left), len(view) - at)
                view[at : at + count] = left[:count]
                left = left[count:]
                at += count
        for part in light.strip.lights if light is light.strip.base else (light,):
            if part.effect == PAINTED:
                part.source = None  # a new source is what makes it cross-fade


def _apply(board: "Board", light: "Light", change: "Fields") -> None:
    if "look" in change:
        # Only its name: the light has been set to what that look was, which may be gone by now.
        light.look = change["look"] if change["look"] in board.looks else ""
        return
    if change.get("effect") in board.looks:
        from ws28xx_board.looks import content

        content.recall(light, change, board.looks)
    light.strip.apply(light, change, ticks_ms())


def _cut_short(segment: "Light", duration_ms: "int | None") -> None:
    """End its alert and hurry its fade, as a command of its own would."""
    strip = segment.strip
    for zone in strip.zones_of(segment):
        zone.alert = None
        if zone.fade:
            left_ms = strip.transition_ms if duration_ms is None else duration_ms
            zone.aim(zone.source, zone.target, left_ms)
