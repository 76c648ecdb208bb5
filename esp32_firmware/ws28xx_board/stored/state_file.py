"""What every light is set to, and the painted pixels, kept for the next power-on."""

import json

from ws28xx_board import fields, storage
from ws28xx_board.errors import Refusal
from ws28xx_board.stored import records
from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, BinaryIO

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_FILE = "state.bin"
_FORMAT = 1
_NOT_SAVED = "The lights' state is not being saved. "


def save(board: "Board") -> bool:
    failing = [notice for notice in board.notices if notice.startswith(_NOT_SAVED)]
    try:
        storage.write_all(_FILE, _chunks(board))
    except Refusal as refusal:
        if not failing:
            board.notices.append(_NOT_SAVED + refusal.message)
            log.error(board.notices[-1])
        return False
    if failing:
        board.notices.remove(failing[0])
    return True


def _chunks(board: "Board") -> "Iterator[Any]":
    yield json.dumps({"format": _FORMAT}) + "\n"
    for light in board.lights:
        yield json.dumps({"light": light.id, "state": records.to_record(light)}) + "\n"
        paint = light.strip.paint
        if light is light.strip.base and paint is not None:
            yield json.dumps({"light": light.id, "pixels": len(light.strip.picture)}) + "\n"
            yield from paint.pieces


def load(board: "Board") -> None:
    """Set the lights as saved. From a damaged file, what comes before the damage is used."""
    try:
        file = open(_FILE, "rb")  # noqa: SIM115
    except OSError:
        return
    try:
        with file:
            if json.loads(file.readline())["format"] != _FORMAT:
                raise ValueError
            while line := file.readline():
                _load_entry(board, json.loads(line), file)
    except (OSError, ValueError, KeyError, TypeError, OverflowError, MemoryError, Refusal):
        board.notices.append("The saved state could not be read in full")


def _load_entry(board: "Board", entry: "Fields", file: "BinaryIO") -> None:
    matches = [light for light in board.lights if light.id == entry["light"]]
    if "pixels" not in entry:
        for light in matches:
            light.restore(records.to_snapshot(entry["state"], board.looks))
        return
    left = 3 * fields.whole(entry["pixels"], 0, fields.MAX_PIXELS)
    after = file.tell() + left
    for light in matches:
        for piece in light.strip.canvas().pieces:
            file.readinto(memoryview(piece)[: max(0, left)])
            left -= len(piece)
    file.seek(after)
