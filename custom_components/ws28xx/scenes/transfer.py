"""Moves paintings and plans between Home Assistant and a board."""

import asyncio
import zlib
from base64 import b64decode
from itertools import batched

from ..board import Board
from ..const import Json
from ..errors import RefusedError, TooLargeError
from ..painting import PIECE_PIXELS

PAGE_BYTES = 3 * 64
_PIECE_CHANGES = 4


def fingerprint(pixels: bytes) -> str:
    """Name a painting as the board does."""
    return f"{zlib.crc32(pixels):08x}"


async def read_paint(board: Board, light_id: int, earlier: bytes) -> bytes:
    """Return a light's painted pixels. Only the pages that differ from `earlier` travel."""
    pixels = bytearray(earlier)
    page: int | None = 0
    while page is not None:
        known = [fingerprint(bytes(each)) for each in batched(pixels, PAGE_BYTES, strict=False)]
        request = {"light": light_id, "page": page, "known": "".join(known)}
        answer = await board.read("get_paint", request)
        size = 3 * answer["pixels"]
        pixels = pixels[:size].ljust(size, b"\0")
        for number, data in answer["pages"]:
            pixels[number * PAGE_BYTES : (number + 1) * PAGE_BYTES] = b64decode(data)
        page = answer["next"]
    return bytes(pixels)


def stretched(pixels: bytes, count: int) -> bytes:
    """Fit a painting to a light whose length has changed."""
    places = ((2 * at + 1) * (len(pixels) // 3) // (2 * count) for at in range(count))
    return b"".join(pixels[3 * place : 3 * place + 3] for place in places)


async def send(board: Board, changes: list[Json], paints: dict[int, bytes], timing: Json) -> None:
    """Have a board make several changes to one strip as one fade."""
    if not board.has_action("set_lights"):
        await _send_one_by_one(board, changes, timing)
        return
    request = {"changes": changes, **timing}
    runs = [[light_id, 0, len(pixels) // 3] for light_id, pixels in paints.items()]
    if await _fits(board, request | {"paint": runs}, b"".join(paints.values())):
        return
    # Paint that is not showing yet can go ahead unseen.
    for light_id, pixels in paints.items():
        for start in range(0, len(pixels) // 3, PIECE_PIXELS):
            piece = pixels[3 * start : 3 * (start + PIECE_PIXELS)]
            run = [light_id, start, len(piece) // 3]
            await board.call("set_lights", {"paint": [run], **timing}, piece)
    if not (paints and await _fits(board, request)):
        for some in batched(changes, _PIECE_CHANGES, strict=False):
            await board.call("set_lights", {"changes": some, **timing})


async def _fits(board: Board, request: Json, data: bytes = b"") -> bool:
    """Send a request, and return False if it is too much for the board at once."""
    try:
        await board.call("set_lights", request, data)
    except (RefusedError, TooLargeError) as error:
        if isinstance(error, RefusedError) and error.code not in ("no_memory", "too_large"):
            raise
        return False
    return True


async def _send_one_by_one(board: Board, changes: list[Json], timing: Json) -> None:
    """Serve earlier firmware. Sent without waiting, the changes arrive within a frame or two."""
    requests = [
        {key: value for key, value in change.items() if key != "proportional"} | timing
        for change in changes
        if "look" not in change
    ]
    calls = (board.call("set_light", request) for request in requests)
    for outcome in await asyncio.gather(*calls, return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome
