"""The actions that save, delete, export and import looks."""

from binascii import b2a_base64

from ws28xx_board import effects, fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID
from ws28xx_board.settings import checks
from ws28xx_board.setup import identity
from ws28xx_board.stored import look_files, looks, records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def save_look(board: "Board", request: "Fields", data: bytes) -> None:
    schema: Schema = {"light": SET_LIGHT["light"], "name": (checks.name,)}
    values = fields.read(request, schema, ("light", "name"))
    light = board.light(values["light"])
    if not light.report()[0]:
        raise Refusal(f"'{light.name}' is off, so it has no look to save", ("light",))
    look, pixels = looks.take(light, values["name"])
    _store(board, look, [pixels])
    # A segment that shows part of its strip's effect would start its own under the look's name.
    if light is light.strip.base or not light.follows_base():
        light.look = look["name"]
        board.announce(light)
        board.save_soon()


def delete_look(board: "Board", request: "Fields", data: bytes) -> None:
    name = _saved_name(board, request)
    if not look_files.delete(name):
        raise Refusal(f"Could not delete the look '{name}'", code="storage")
    _forget(board, name)
    identity.revise(board, "-" + name)


def export_look(board: "Board", request: "Fields", data: bytes) -> "Fields":
    look, file = look_files.open_look(_saved_name(board, request))
    pieces = []  # small ones, which fit the gaps of a fragmented heap
    with file:
        while words := file.read(256):
            rgb = bytes(words[at + 2 - n] for at in range(0, len(words) - 3, 4) for n in range(3))
            pieces.append(b2a_base64(rgb, newline=False).decode())
    return {"look": look, "data": pieces}


def import_look(board: "Board", request: "Fields", data: bytes) -> None:
    raw = fields.read(request, {"look": (checks.mapping,)}, ("look",))["look"]
    look = fields.read(raw, looks.SCHEMA, tuple(looks.SCHEMA), ("look",), "Look: ")
    if len(look["segments"]) > checks.MAX_SEGMENTS:
        raise Refusal("That look has too many segments", ("look", "segments"), "too_large")
    records.to_snapshot(look["state"], (), ("look", "state"))
    for id, record in look["segments"].items():
        fields.read({"light": id}, SET_LIGHT, (), ("look", "segments"), "Look: segment ")
        records.to_snapshot(record, (), ("look", "segments", id))
    if len(data) != 3 * look["pixels"]:
        raise Refusal("The data is not the look's painted pixels", ("data",))
    words = (bytes((data[at + 2], data[at + 1], data[at], 0)) for at in range(0, len(data), 3))
    _store(board, look, words)


def _saved_name(board: "Board", request: "Fields") -> str:
    name = fields.read(request, {"name": (checks.name,)}, ("name",))["name"]
    for saved in board.looks:
        if saved.lower() == name.lower():
            return saved
    raise Refusal(f"There is no look named '{name}'", ("name",), "not_found")


def _store(board: "Board", look: "Fields", pixels: "Iterable[Any]") -> None:
    """A name that differs only in case, as a spoken one would, replaces the look of that name."""
    name = look["name"]
    taken = effects.names() + [SOLID, PAINTED, SEGMENTS, "Solid", "Off"]
    if name.lower() in [it.lower() for it in taken] or PLUS_SEGMENTS in name:
        raise Refusal(f"'{name}' is the name of an effect", ("name",), "conflict")
    earlier = [saved for saved in board.looks if saved.lower() == name.lower()]
    if earlier:
        name = look["name"] = earlier[0]
    elif len(board.looks) >= checks.MAX_LOOKS:
        reason = f"The board holds {checks.MAX_LOOKS} looks; delete one first"
        raise Refusal(reason, ("name",), "too_large")
    look_files.write(look, pixels)
    _forget(board, name)
    board.looks = sorted(board.looks + [name])
    if not earlier:
        identity.revise(board, "+" + name)


def _forget(board: "Board", name: str) -> None:
    """Lights that show the look go on showing it, but no longer under that name."""
    board.looks = [saved for saved in board.looks if saved != name]
    for light in board.lights:
        if light.look == name:
            light.leave_look()
            light.strip.show(None, None)
            board.announce(light)
            board.announce(light.strip.base)
            board.save_soon()
