"""Makes room for a change of settings, which needs more of the heap than any other action."""

from ws28xx_board.errors import Refusal
from ws28xx_board.light.sources import Animation
from ws28xx_board.pixels import pictures
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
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
    return lenders


def give_back(lenders: "list[Animation]") -> None:
    while lenders:
        lenders.pop().load()


def borrow_pictures(board: "Board") -> None:
    """If it is still too full, strips give up their third picture, which only a frame uses."""
    if budget.has_room(budget.PLAIN_CHANGE_BYTES):
        return
    for buffers in _with_three_pictures(board):
        if 4 * len(buffers[2]) <= budget.SMALL_BLOCK_BYTES:
            buffers[2] = buffers[1]
    if not budget.has_room(budget.LEAST_CHANGE_BYTES):
        message = "The board has too little free memory for this. Restart it, and try again"
        raise Refusal(message, (), "no_memory")


def owes_pictures(board: "Board") -> bool:
    return any(buffers[2] is buffers[1] for buffers in _with_three_pictures(board))


def return_pictures(board: "Board") -> None:
    for buffers in _with_three_pictures(board):
        if buffers[2] is buffers[1]:
            buffers[2] = pictures.new(len(buffers[1]))


def _with_three_pictures(board: "Board") -> "list[list[array[int]]]":
    return [driver.strip.buffers for driver in board.drivers if len(driver.strip.buffers) == 3]
