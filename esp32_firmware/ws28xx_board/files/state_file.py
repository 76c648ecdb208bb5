"""What every light is set to, and the painted pixels, kept for the next power-on."""

import json

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.files import records
from ws28xx_board.system import flash, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, BinaryIO

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light, Snapshot

_FILE = "state.bin"
_HANDOVER = "handover.tmp"
_FORMAT = 1
_LONGEST_LINE_BYTES = 1024  # A damaged file may have no end of line.
_NOT_SAVED = "The lights' state is not being saved. "


def saving(board: "Board") -> "Iterator[None]":
    """The steps that save the lights as they are now. A step that fails raises a Refusal."""
    return _steps(board, [(light, light.snapshot()) for light in board.lights])


def _steps(board: "Board", states: "list[tuple[Light, Snapshot]]") -> "Iterator[None]":
    failing = [notice for notice in board.notices if notice.startswith(_NOT_SAVED)]
    try:
        yield from writing.steps(_FILE, _chunks(states), "state.tmp")
    except Refusal as refusal:
        if not failing:
            board.notify(_NOT_SAVED + refusal.message)
        raise
    if failing and failing[0] in board.notices:
        board.notices.remove(failing[0])


def _chunks(states: "list[tuple[Light, Snapshot]]") -> "Iterator[Any]":
    yield json.dumps({"format": _FORMAT}) + "\n"
    for light, snapshot in states:
        yield json.dumps({"light": light.id, "state": records.to_record(snapshot)}) + "\n"
        paint = light.strip.paint
        if light is light.strip.base and paint is not None:
            yield json.dumps({"light": light.id, "pixels": len(light.strip.picture)}) + "\n"
            yield from paint.pieces


def hand_over() -> None:
    """Have the next start bring the lights back as they are, whatever their `power_on`."""
    writing.write(_HANDOVER)


def take_handover() -> bool:
    return writing.remove(_HANDOVER)


def load(board: "Board") -> None:
    """Set the lights as saved. From a damaged file, what comes before the damage is used."""
    flash.quiet()
    try:
        file = open(_FILE, "rb")  # noqa: SIM115
    except OSError:
        return
    unknown = board.lights[:]
    try:
        with file:
            if json.loads(file.readline(_LONGEST_LINE_BYTES))["format"] != _FORMAT:
                raise ValueError
            while line := file.readline(_LONGEST_LINE_BYTES):
                _load_entry(board, json.loads(line), file, unknown)
    except (OSError, ValueError, KeyError, TypeError, OverflowError, Refusal):
        board.notify("The saved state could not be read in full")
        return
    for light in unknown:  # A new segment goes on with what its strip showed there.
        light.take_style(light.strip.base)


def _load_entry(board: "Board", entry: "Fields", file: "BinaryIO", unknown: "list[Light]") -> None:
    matches = [light for light in board.lights if light.id == entry["light"]]
    if "pixels" not in entry:
        for light in matches:
            light.restore(records.to_snapshot(entry["state"], board.looks))
            if light in unknown:
                unknown.remove(light)
        return
    left = 3 * fields.whole(entry["pixels"], 0, fields.MAX_PIXELS)
    after = file.tell() + left
    for light in matches:
        for piece in light.strip.canvas().pieces:
            file.readinto(memoryview(piece)[: max(0, left)])
            left -= len(piece)
    file.seek(after)
