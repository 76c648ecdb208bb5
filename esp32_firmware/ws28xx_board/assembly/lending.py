"""Makes room for a change of settings, which needs more of the heap than any other action."""

from ws28xx_board.light.sources import Animation
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board

_GONE: "Any" = None  # `del` would leave the attribute's pointer for the collector to find.


def make_room(board: "Board") -> "list[Animation]":
    """On a full heap the running effects give up their code. Nothing may draw until `give_back`."""
    lenders: list[Animation] = []
    if not budget.has_room(budget.CHANGE_BYTES + budget.CHANGE_BYTES_A_LIGHT * len(board.lights)):
        for light in board.lights:
            if isinstance(light.source, Animation) and light.source not in lenders:
                lenders.append(light.source)
                light.source.painter = _GONE
    return lenders


def give_back(lenders: "list[Animation]") -> None:
    while lenders:
        lenders.pop().load()
