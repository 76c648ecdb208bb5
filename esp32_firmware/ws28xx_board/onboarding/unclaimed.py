"""Whether the board waits for its key: only if it has none, and a file says that this is meant."""

import machine

from ws28xx_board.errors import Refusal
from ws28xx_board.onboarding import claiming
from ws28xx_board.onboarding.marker import MARKER, SPENT
from ws28xx_board.system import writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board


def check(board: "Board") -> None:
    """Call at each start, once the board has its settings."""
    marker = writing.read_json(MARKER)
    if board.api_key:
        if marker:
            writing.remove(MARKER)  # The power failed as the board was claimed.
    elif marker.get("format") == 1:
        is_open = machine.reset_cause() == machine.PWRON_RESET
        if marker.get("fresh"):
            try:
                writing.write(MARKER, SPENT)
                is_open = True
            except Refusal:
                pass  # It could not store a key either.
        claiming.begin(board, is_open)
