"""Puts single pixels into `set_pixels` requests that a board has the memory for."""

from collections.abc import Iterator
from itertools import batched, chain

from .board import Board
from .colors import Rgb
from .const import Json
from .errors import RefusedError, TooLargeError

# A range costs the board far more memory than the three bytes of a pixel.
PIECE_RANGES = 16
PIECE_PIXELS = 150

type Painting = dict[int, Rgb]


async def paint(board: Board, request: Json, painting: Painting, shown_brightness: int) -> None:
    """Send a painting at once, or piece by piece if the board cannot take that."""
    try:
        await _send(board, request, painting)
    except (RefusedError, TooLargeError) as error:
        if isinstance(error, RefusedError) and error.code not in ("no_memory", "too_large"):
            raise
        await _send_pieces(board, request, painting, shown_brightness)


async def _send_pieces(
    board: Board, request: Json, painting: Painting, shown_brightness: int
) -> None:
    pieces = list(_pieces(painting))
    # What is left of the old picture must not flare up meanwhile.
    brightens = 0 < shown_brightness < request.get("brightness", 0)
    early = request | {"brightness": shown_brightness} if brightens else request
    for piece in pieces:
        await _send(board, request if piece is pieces[-1] else early, piece)


async def _send(board: Board, request: Json, painting: Painting) -> None:
    ranges = _ranges(painting)
    if len(ranges) > PIECE_RANGES and _has_no_gaps(painting):
        data = bytes(chain.from_iterable(painting[position] for position in sorted(painting)))
        await board.call("set_pixels", request | {"start": min(painting)}, data)
    else:
        await board.call("set_pixels", request | {"ranges": ranges})


def _pieces(painting: Painting) -> Iterator[Painting]:
    for pixels in batched(sorted(painting.items()), PIECE_PIXELS, strict=False):
        if _has_no_gaps(stretch := dict(pixels)):
            yield stretch
            continue
        for ranges in batched(_ranges(stretch), PIECE_RANGES, strict=False):
            first, end = ranges[0]["start"], ranges[-1]["start"] + ranges[-1]["length"]
            yield {position: rgb for position, rgb in pixels if first <= position < end}


def _ranges(painting: Painting) -> list[Json]:
    """Join neighbours of the same colour."""
    ranges: list[Json] = []
    for position, rgb in sorted(painting.items()):
        if painting.get(position - 1) == rgb:
            ranges[-1]["length"] += 1
        else:
            ranges.append({"start": position, "length": 1, "rgb": rgb})
    return ranges


def _has_no_gaps(painting: Painting) -> bool:
    return max(painting) - min(painting) + 1 == len(painting)
