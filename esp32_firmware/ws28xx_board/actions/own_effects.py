"""The actions that install, export and remove the user's effects."""

from binascii import b2a_base64

from ws28xx_board import effects, fields
from ws28xx_board.assembly import room
from ws28xx_board.effects import palettes
from ws28xx_board.effects.own import shelf, text
from ws28xx_board.errors import Refusal
from ws28xx_board.files import effect_files
from ws28xx_board.light.state import PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema

_PAGE_BYTES = 510  # of one answer, which then fits a tight heap
_LONGEST_REASON = 200


def install_effect(board: "Board", request: "Fields", data: "Data") -> "Fields":
    """One that comes from a backup as `off` is stored, and never run."""
    schema: Schema = {"name": (checks.name,), "off": (checks.text, _LONGEST_REASON)}
    values = fields.read(request, schema)
    source, header = _read(values, data)
    name = header["name"] = _free_name(board, header["name"])
    room.for_effect(board, header)
    frame_us = 0 if header["off"] else _try_out(header, source)
    room.for_effect(board, header)  # now that it is known what it holds
    effect_files.write(header, source)
    shelf.change(board, name, header)
    return {"effect": header, "frame_us": frame_us, "warnings": _warnings(header["palette"])}


def export_effect(board: "Board", request: "Fields", data: "Data") -> "Fields":
    schema: Schema = {"name": (checks.name,), "start": (fields.whole, 0, fields.MAX_SOURCE_BYTES)}
    values = fields.read(request, schema, ("name",))
    name, start = _installed(values["name"]), values.get("start", 0)
    page = effect_files.read(name)[1][start : start + _PAGE_BYTES]
    return {"effect": effects.installed[name], "data": b2a_base64(page, newline=False).decode()}


def remove_effect(board: "Board", request: "Fields", data: "Data") -> None:
    name = _installed(fields.read(request, {"name": (checks.name,)}, ("name",))["name"])
    if not effect_files.delete(name):
        raise Refusal(f"Could not delete the effect '{name}'", code="storage")
    shelf.change(board, name, None)


def _find(name: str) -> "str | None":
    """Case does not count, as it would not in a spoken name."""
    for known in effects.installed:
        if known.lower() == name.lower():
            return known
    return None


def _installed(name: str) -> str:
    found = _find(name)
    if not found:
        raise Refusal(f"There is no effect of your own named '{name}'", ("name",), "not_found")
    return found


def _read(values: "Fields", data: "Data") -> "tuple[bytes, Fields]":
    text.check_size(sum(map(len, data)))
    source = b"".join(data)
    data.clear()
    function = text.function_of(source)
    named = {"name": values.get("name") or text.usual_name(function)}
    return source, {
        "format": effect_files.FORMAT,
        "name": fields.read(named, {"name": (checks.name,)})["name"],
        "function": function,
        "palette": "",
        "size": len(source),
        "code_size": text.code_size(source),
        "held_bytes": 0,
        "digest": effect_files.digest(source),
        "off": values.get("off", ""),
    }


def _free_name(board: "Board", name: str) -> str:
    earlier = _find(name)
    if earlier and earlier not in board.looks:
        return earlier
    taken = board.effect_names() + [SOLID, PAINTED, SEGMENTS, "Solid", "Off"]
    if name.lower() in [it.lower() for it in taken] or PLUS_SEGMENTS in name:
        raise Refusal(f"'{name}' is the name of a built-in effect or a look", ("name",), "conflict")
    if len(effects.installed) >= fields.MAX_OWN_EFFECTS:
        reason = f"The board holds {fields.MAX_OWN_EFFECTS} effects of your own; remove one first"
        raise Refusal(reason, ("name",), "too_large")
    return name


def _try_out(header: "Fields", source: bytes) -> int:
    """No frame comes between, so that a hang can only be this effect's."""
    from ws28xx_board.effects.own import running, trial

    effect_files.note_trying(header["name"])
    try:
        guard, header["held_bytes"], frame_us = trial.try_out(source, header["function"])
    finally:
        effect_files.note_running(list(running.guards))
    header["palette"] = (guard.palette or "")[: checks.MAX_NAME_LENGTH]
    return frame_us


def _warnings(palette: str) -> "list[str]":
    if palette and not palettes.exists(palette):
        return [f"The board has no palette named '{palette}', so the effect takes Rainbow"]
    return []
