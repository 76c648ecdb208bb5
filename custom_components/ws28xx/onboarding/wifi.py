"""Moves a board to another Wi-Fi network, and learns how that ended."""

import asyncio
from contextlib import suppress

from ..board import Board
from ..errors import BoardError

# The board tries for 45 s. Then it joins its old network, and has to be found there.
OUTCOME_S = 120
POLL_S = 2


async def outcome(board: Board) -> str:
    """After `set_wifi`, return the abort reason that tells the user what became of it."""
    with suppress(TimeoutError):
        async with asyncio.timeout(OUTCOME_S):
            while True:
                await asyncio.sleep(POLL_S)
                with suppress(BoardError):
                    change = (await board.read("get_wifi"))["change"]
                    if change in ("joined", "not_found", "refused"):
                        return f"wifi_{change}"
                    if change != "pending":
                        return "wifi_failed"
    return "wifi_unknown"
