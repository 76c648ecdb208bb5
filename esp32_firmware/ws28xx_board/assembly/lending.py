"""Makes room for a change of settings, which needs more of the heap than any other action."""

from ws28xx_board.errors import Refusal
from ws28xx_board.light.sources import Animation
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board


class _Absent:
    """In a painter's place, for the board's current limit renders a frame to measure it."""

    def draw(self, *arguments: object) -> None:
        pass


def make_room(board: "Board") -> "list[Animation]":
    """On a full heap the running effects give up their code. They are idle until `give_back`."""
    lenders: list[Animation] = []
    if not budget.has_room(budget.CHANGE_BYTES + budget.CHANGE_BYTES_A_LIGHT * len(board.lights)):
        board.save_now()  # One that is under way holds its code.
        absent: Any = _Absent()
        for driver in board.drivers:
            if driver.pattern:  # It holds as much code as all the effects do.
                driver.pattern.end()
        for light in board.lights:
            if isinstance(light.source, Animation) and light.source not in lenders:
                lenders.append(light.source)
                light.source.painter = absent
        if not budget.has_room(budget.LEAST_CHANGE_BYTES):
            give_back(lenders)
            message = "The board has too little free memory for this. Restart it, and try again"
            raise Refusal(message, (), "no_memory")
    return lenders


def give_back(lenders: "list[Animation]") -> None:
    while lenders:
        lenders.pop().load()
