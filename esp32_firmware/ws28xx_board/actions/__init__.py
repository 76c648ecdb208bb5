"""The API's actions, as docs/protocol.md describes them. Each is loaded for the call alone."""

import gc

from micropython import const

from ws28xx_board import lazy
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_PACKING_BYTES = const(256)

# A module and its actions on each line; a star marks those that take data. Text is the cheapest
# table on the heap.
_ACTIONS = """board set_light
painting set_pixels* gradient progress
alerts alert identify end_stream
looks save_look delete_look
look_transfer export_look import_look*
about describe
hardware get_hardware
stored_settings get_settings
settings set_settings
wizards show_channel show_count
upkeep status restart
update update_begin update_write* update_commit update_confirm"""


def catalog() -> "Iterator[tuple[str, str, bool]]":
    """Each action's name, the module with a function of that name, and whether it takes data."""
    for line in _ACTIONS.split("\n"):
        module, *names = line.split()
        for name in names:
            yield name.rstrip("*"), module, "*" in name


def find(key: int) -> "tuple[str, str]":
    """The name and module of the action with that key, which is its place in the catalog from 1."""
    for number, action in enumerate(catalog(), 1):
        if number == key:
            return action[:2]
    raise Refusal("There is no such action", code="not_found")


def run(board: "Board", name: str, module: str, request: "Fields", data: bytes) -> "Fields":
    if name == "set_light":
        board.command(request)
        return {}
    module = "actions." + module
    board.wake()
    try:
        return lazy.call(module, name, board, request, data) or {}
    except MemoryError:
        pass
    # Garbage between the objects may have split the free memory. Collecting often packs them.
    threshold = gc.threshold()
    gc.threshold(_PACKING_BYTES)
    try:
        return lazy.call(module, name, board, request, data) or {}
    except MemoryError:
        raise Refusal(f"The board has too little memory for {name}", code="no_memory") from None
    finally:
        gc.threshold(threshold)
