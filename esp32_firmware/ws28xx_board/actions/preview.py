"""The action that tells what a strip is showing, for a live picture of it."""

from binascii import b2a_base64

from micropython import const

from ws28xx_board import fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.actions import Data, Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.zone import Zone

_PAGE_PIXELS = const(150)  # An answer is then under 1 KB, and is sent between two frames.
_WARM_PERCENT = (100, 44, 9)  # the linear light of 2700 K


def get_pixels(board: "Board", request: "Fields", data: "Data") -> "Steps":
    """The picture goes as it lies in memory. Applying the levels is left to the client."""
    yield None  # Loading this may have taken a while.
    schema: Schema = {
        "strip": (fields.whole, 1, fields.MAX_ID),
        "start": (fields.whole, 0, fields.MAX_PIXELS),
    }
    values = fields.read(request, schema, ("strip",))
    strip = board.driver(values["strip"]).strip
    start = values.get("start", 0)
    end = start + _PAGE_PIXELS
    page: Any = memoryview(strip.picture)[start:end]
    yield {
        "data": b2a_base64(page, newline=False),
        "zones": [
            (zone.end, zone.shows_stream, _on_screen(zone))
            for zone in strip.zones
            if zone.first < end and zone.end > start
        ],
        "full": strip.frame.full,
        "moving": strip.moving or bool(strip.streaming),
    }


def _on_screen(zone: "Zone") -> "list[int]":
    """The levels of red, green and blue, with those of the white dies mixed in."""
    white, warm = zone.levels[5:] or (0, 0)
    mixed = [zone.levels[n] + white + warm * _WARM_PERCENT[n] // 100 for n in range(3)]
    full = zone.light.strip.frame.full
    return [level * full // max(full, *mixed) for level in mixed]
