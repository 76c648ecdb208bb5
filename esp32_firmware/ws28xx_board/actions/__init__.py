"""The API's actions, as docs/protocol.md describes them. Each is loaded for the call alone.

One takes the board, the request and its data, and gives its answer or None. One that would hold up
a frame is a generator instead: it yields None where a frame may come between, and last its answer.
Beside other keys, `data` may be base64 as bytes, which is sent without being copied. A long answer
is yielded as its JSON text in pieces, for a heap that has run for long has no large block.
"""

from ws28xx_board.errors import Refusal
from ws28xx_board.system.loader import fetch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

    Data = list[bytes]  # in pieces; each but the last is a multiple of three bytes long
    Answer = Fields | tuple[bytes, ...]
    Steps = Iterator[Answer | None]
    Action = Callable[[Board, Fields, Data], Fields | Steps | None]

SET_LIGHT_KEY = 1  # The commonest action, and so always at hand.

# Loading the table for each of a run of like calls would push their code out of the loader.
_last_found: "tuple[int, tuple[str, Action, bool]] | None" = None


def set_light(board: "Board", request: "Fields", data: "Data") -> "Steps | None":
    if "effect" in request or "palette" in request:
        from ws28xx_board.actions import new_effect

        return new_effect.set_light(board, request)
    board.command(request)
    return None


def find(key: int) -> "tuple[str, Action, bool]":
    global _last_found
    if key == SET_LIGHT_KEY:
        return "set_light", set_light, False
    if not _last_found or _last_found[0] != key:
        from ws28xx_board.actions.table import ACTIONS

        if not 1 <= key <= len(ACTIONS):
            raise Refusal("There is no such action", code="not_found")
        _last_found = key, ACTIONS[key - 1]
    return _last_found[1]


def run(board: "Board", entry: "Action", request: "Fields", data: "Data") -> "Steps":
    answer = fetch(entry)(board, request, data)
    board.wake()
    if answer is None or isinstance(answer, dict):
        yield answer or {}
    else:
        yield from answer
