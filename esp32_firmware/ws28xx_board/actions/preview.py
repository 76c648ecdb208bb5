"""The action that tells what a strip is showing, for a live picture of it."""

from binascii import b2a_base64

from micropython import const

from ws28xx_board import fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema

_PAGE_PIXELS = const(150)  # An answer is then under 1 KB, and is sent between two frames.


def get_pixels(board: "Board", request: "Fields", data: "Data") -> "Fields":
    """The picture goes as it lies in memory. Applying the levels is left to the client."""
    schema: Schema = {
        "strip": (fields.whole, 1, fields.MAX_ID),
        "start": (fields.whole, 0, fields.MAX_PIXELS),
    }
    values = fields.read(request, schema, ("strip",))
    strip = board.driver(values["strip"]).strip
    start = values.get("start", 0)
    end = start + _PAGE_PIXELS
    page: Any = memoryview(strip.picture)[start:end]
    return {
        "data": b2a_base64(page, newline=False),
        "zones": [
            (zone.end, zone.shows_stream, zone.levels)
            for zone in strip.zones
            if zone.first < end and zone.end > start
        ],
        "full": strip.frame.full,
        "moving": strip.moving or bool(strip.streaming),
    }
