"""Onboarding's code leaves the heap once its work is done."""

import asyncio

import pytest

from tests.board.onboarding.test_claiming import session
from tests.support.board_base import KEY, strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call

SETTINGS = {"wifi": {"ssid": "Old"}, "strips": [strip(pixels=300)]}
# With the hooks that always stay, this keeps all of it within 2 KB.
LEFT_BYTES = 1000


def at_rest(board):
    """The least of several readings, as one may catch code that is passing."""
    readings = []
    for _ in range(3):
        call(board, "status")
        board.hurry(35)
        readings.append(board.live_bytes())
    return min(readings)


@pytest.mark.long
def test_claiming_changing_wifi_and_a_rescue_leave_little_behind():
    async def claim():
        async with session(board) as client:
            assert await client.noise_encryption_set_key(KEY.encode())

    with SimulatedBoard(SETTINGS, true_memory=True) as board:
        plain_bytes = at_rest(board)

    with SimulatedBoard(SETTINGS, true_memory=True, unclaimed=True) as board:
        asyncio.run(claim())
        claimed_bytes = at_rest(board)

        board.drop_wifi()
        board.power_cut()
        board.hurry(330)
        board.wait_for(lambda: board.simulation.hotspot)
        board.restore_wifi()
        board.hurry(35)
        board.wait_for(lambda: not board.simulation.hotspot)
        call(board, "set_wifi", ssid="New")
        board.hurry(5)
        assert call(board, "get_wifi")["change"] == "joined"
        rescued_bytes = at_rest(board)
    assert max(claimed_bytes, rescued_bytes) - plain_bytes < LEFT_BYTES
