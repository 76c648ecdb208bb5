"""The action that marks a range on a strip, so that segments can be laid out by eye."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.alert import Alert
from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.strip import Strip

_DEFAULT_MS = 60_000
_BRIGHTNESS = 128  # which needs no large supply
_FIRST_RGB = 0x00FF00
_INSIDE_RGB = 0x00A0FF
_LAST_RGB = 0xFF0000


class _Mark(Alert):
    """An alert that lights only a range, with its ends in colours of their own."""

    def __init__(self, strip: "Strip", start: int, end: int, duration_ms: int) -> None:
        super().__init__(strip.base, strip.response.levels(_BRIGHTNESS), "solid", duration_ms)
        self._runs = (
            (0, strip.base.length, 0),
            (start, end, _INSIDE_RGB),
            (end - 1, end, _LAST_RGB),
            (start, start + 1, _FIRST_RGB),
        )

    def fill(self, out: "array[int]", first: int, end: int) -> None:
        for run_first, run_end, rgb in self._runs:
            pictures.fill(out, max(first, run_first), min(end, run_end), rgb)


def show_range(board: "Board", request: "Fields", data: "Data") -> None:
    schema: Schema = {
        "strip": (fields.whole, 1, fields.MAX_ID),
        "start": (fields.whole, 0, fields.MAX_PIXELS),
        "length": (fields.whole, 1, fields.MAX_PIXELS),
        "duration_ms": (fields.whole, 0, 3_600_000),
    }
    values = fields.read(request, schema, ("strip",))
    strip = board.driver(values["strip"]).strip
    start = values.get("start", 0)
    end = start + values.get("length", 1)
    if end > strip.base.length:
        raise Refusal(f"The strip has only {strip.base.length} pixels", ("length",))
    _Mark(strip, start, end, values.get("duration_ms", _DEFAULT_MS))
