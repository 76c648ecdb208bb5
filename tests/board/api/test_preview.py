"""What the card's live picture costs a board."""

import asyncio

from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard

# An answer takes the most memory while its first piece is being written.
WEIGH_EACH_WRITE = """
import gc, sys
Socket = sys.modules["standins.sockets"].socket
heaviest = [0]
def take_heaviest():
    found, heaviest[0] = heaviest[0], 0
    return found
def write(self, data, sound_write=Socket.write):
    gc.collect()
    heaviest[0] = max(heaviest[0], gc.mem_alloc())
    return sound_write(self, data)
Socket.write = write
"""


async def test_a_picture_takes_under_two_kilobytes_more_than_any_answer(socket_enabled):
    with SimulatedBoard([strip(pixels=300)], bits=32, history=10) as board:
        async with Client(board) as client:
            await client.call("set_light", light="Strip", on=True, effect="Fire", transition_ms=0)
            await asyncio.to_thread(board.eval, WEIGH_EACH_WRITE)

            async def heaviest(action, **request):
                """Garbage that a stale pointer holds comes and goes, so take the least of a few."""
                found = []
                for _ in range(2):
                    await client.call(action, **request)
                    found.append(await asyncio.to_thread(board.eval, "take_heaviest()"))
                return min(found)

            least = await heaviest("end_stream")
            most = await heaviest("get_pixels", strip=client.key("Strip") // 8)
    assert 800 < most - least <= 2048
