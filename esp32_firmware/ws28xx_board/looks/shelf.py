"""The board's list of looks, kept in step with their files and with the lights that show them."""

from ws28xx_board import effects, fields
from ws28xx_board.errors import Refusal
from ws28xx_board.files import look_files, revision
from ws28xx_board.light.state import PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def find(board: "Board", name: str) -> "str | None":
    """Case does not count, as it would not in a spoken name."""
    for saved in board.looks:
        if saved.lower() == name.lower():
            return saved
    return None


def put(board: "Board", look: "Fields", pixels: "Iterable[Any]") -> None:
    name = look["name"]
    taken = effects.names() + [SOLID, PAINTED, SEGMENTS, "Solid", "Off"]
    if any(name.lower() == it.lower() for it in taken) or PLUS_SEGMENTS in name:
        raise Refusal(f"'{name}' is the name of an effect", ("name",), "conflict")
    earlier = find(board, name)
    if not earlier and len(board.looks) >= fields.MAX_LOOKS:
        reason = f"The board holds {fields.MAX_LOOKS} looks; delete one first"
        raise Refusal(reason, ("name",), "too_large")
    name = look["name"] = earlier or name
    look_files.write(look, pixels)
    _forget(board, name)
    board.looks = sorted(board.looks + [name])
    if not earlier:
        revision.revise(board, "+" + name)


def remove(board: "Board", name: str) -> None:
    saved = find(board, name)
    if not saved:
        raise Refusal(f"There is no look named '{name}'", ("name",), "not_found")
    if not look_files.delete(saved):
        raise Refusal(f"Could not delete the look '{saved}'", code="storage")
    _forget(board, saved)
    revision.revise(board, "-" + saved)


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
