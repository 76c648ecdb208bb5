"""The rows about memory, on the true-memory simulator."""

import asyncio
import re

from tests.benchmarks.rows import Row
from tests.memory.household import IDF_AT_REST_BYTES, Household, true_board
from tests.memory.layouts import layout
from tests.memory.usage import in_use

SOCS = {"esp32": "ESP32", "esp32c3": "C3"}


async def _most_pixels(board, soc):
    """As the board says when it refuses more. tests/memory holds it to its word."""
    async with Household(board) as home:
        refusal = await home.offer(layout("4096", soc))
    return int(re.findall(r"(\d+) pixels", refusal["message"])[-1])


def measure(details):
    rows = []
    for soc, name in SOCS.items():
        with true_board("1024", soc) as board:
            memory = asyncio.run(in_use(board))
        with true_board("300", soc) as board:
            most_pixels = asyncio.run(_most_pixels(board, soc))
        rows += [
            Row(f"{name}: live heap", memory.live_bytes, "bytes", at_most=60 * 1024),
            Row(
                f"{name}: left to ESP-IDF",
                memory.idf_free_bytes,
                "bytes",
                at_least=IDF_AT_REST_BYTES,
            ),
            Row(f"{name}: longest strip", most_pixels, "pixels", at_least=1500),
        ]
    return rows
