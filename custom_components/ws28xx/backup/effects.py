"""Copies the user's own effects between a board and its backup."""

import base64

from ..board import Board
from ..connection import Connection
from ..const import Json
from ..description import Description
from ..errors import NeedsUpdateError, RefusedError


def still_there(effects: dict[str, Json], board: Description) -> dict[str, Json]:
    """Return those that the board has. Firmware that knows of none leaves their files alone."""
    present = board.summary.get("own_effects", effects)
    return {name: effect for name, effect in effects.items() if name in present}


def outdated(effects: dict[str, Json], board: Description) -> list[str]:
    """Return the names of the board's effects that are not as in `effects`."""
    return [
        name
        for name, header in board.summary.get("own_effects", {}).items()
        if any(effects.get(name, {}).get(key) != header[key] for key in ("digest", "off"))
    ]


async def export(board: Board, name: str) -> Json:
    """Read one, page by page."""
    source = b""
    while True:
        page = await board.read("export_effect", {"name": name, "start": len(source)})
        source += base64.b64decode(page["data"])
        header = page["effect"]
        if not page["data"] or len(source) >= header["size"]:
            text = source.decode(errors="replace")
            return {"source": text, "digest": header["digest"], "off": header["off"]}


async def install(connection: Connection, effects: dict[str, Json]) -> dict[str, str]:
    """Return the reason for each that the board did not take. One that was off stays off."""
    refused = {}
    for name, effect in effects.items():
        request = {"name": name, "off": effect["off"]}
        try:
            await connection.call("install_effect", request, effect["source"].encode())
        except RefusedError as refusal:
            refused[name] = refusal.placeholders["reason"]
        except NeedsUpdateError as error:
            refused[name] = str(error)
    return refused
