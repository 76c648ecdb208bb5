import contextlib

from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call
from ws28xx_tools.simulator.simulation import BoardError


def test_a_soft_reset_is_made_a_hard_one_and_is_no_crash():
    """On the official image, the radio keeps its memory through Ctrl-D."""
    with SimulatedBoard() as board:
        with contextlib.suppress(BoardError):
            board.eval("raise SystemExit")
        board.wait_for(lambda: board.boots > 1 and board.listening)
        assert board.boots == 3
        assert call(board, "status")["last_crash"] is None
