"""Sends firmware to a board, and confirms it once the board is back with it."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from homeassistant.core import HomeAssistant

from ..board import Board
from ..const import Json
from ..errors import (
    BoardError,
    NeedsUsbError,
    RefusedError,
    RolledBackError,
    UnconfirmedError,
)
from .bundle import Bundle

CHUNK_BYTES = 1536
# A trial lasts 120 s, and the old firmware then has to start.
RETURN_S = 180
POLL_S = 1
_ATTEMPTS = 4
_SENT_PERCENT = 90


async def install(
    hass: HomeAssistant, board: Board, bundle: Bundle, on_progress: Callable[[int], None]
) -> None:
    """Return once the new firmware is confirmed, or raise a `BoardError`."""
    while not (answer := await _call(board, "update_begin"))["ready"]:
        pass  # Each call clears a part of the idle slot.
    build = await hass.async_add_executor_job(bundle.build_for, answer["mpy"])
    if build is None:
        raise NeedsUsbError(board=board.description.name)

    sent, total = 0, sum(map(len, build.files.values()))
    for path, content in build.files.items():
        for offset in range(0, len(content), CHUNK_BYTES):
            chunk = content[offset : offset + CHUNK_BYTES]
            await _call(board, "update_write", {"path": path, "offset": offset}, chunk)
            sent += len(chunk)
            on_progress(_SENT_PERCENT * sent // total)
    await _call(board, "update_commit", {"sha256": build.sha256})
    await _confirm(board)


async def _call(board: Board, action: str, request: Json | None = None, data: bytes = b"") -> Json:
    """A refused action changes nothing, so one that found the memory short is sent again."""
    for _ in range(_ATTEMPTS - 1):
        try:
            return await board.call(action, request, data)
        except RefusedError as refusal:
            if refusal.code != "no_memory":
                raise
        await asyncio.sleep(POLL_S)
    return await board.call(action, request, data)


async def _confirm(board: Board) -> None:
    """Reaching the new firmware proves that it could take the next update too."""
    state = "pending"
    with suppress(TimeoutError):
        async with asyncio.timeout(RETURN_S):
            while state == "pending":
                await asyncio.sleep(POLL_S)
                with suppress(BoardError):
                    state = (await board.call("update_confirm"))["state"]
    if state == "pending":
        raise UnconfirmedError(board=board.description.name)
    if state != "confirmed":
        raise RolledBackError(board=board.description.name)
