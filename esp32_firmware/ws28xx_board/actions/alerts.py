"""The actions about what covers the lights for a while: alerts, and ending a stream."""

from ws28xx_board import fields
from ws28xx_board.light.alert import PATTERNS, Alert
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema

_DEFAULT_MS = 3000
_IDENTIFY_BRIGHTNESS = 128


def alert(board: "Board", request: "Fields", data: "Data") -> None:
    schema: Schema = {
        "light": SET_LIGHT["light"],
        "rgb": (fields.color,),
        "duration_ms": SET_LIGHT["flash_ms"],
        "pattern": (checks.choice, PATTERNS),
        "brightness": (fields.whole, 1, 255),
    }
    values = fields.read(request, schema, ("light",))
    light = board.light(values["light"])
    peak = light.strip.response.levels(values.get("brightness", 255), values.get("rgb", 0xFF0000))
    Alert(light, peak, values.get("pattern", "blink"), values.get("duration_ms", _DEFAULT_MS))


def identify(board: "Board", request: "Fields", data: "Data") -> None:
    for driver in board.drivers:
        strip = driver.strip
        Alert(strip.base, strip.response.levels(_IDENTIFY_BRIGHTNESS), "blink", _DEFAULT_MS)


def end_stream(board: "Board", request: "Fields", data: "Data") -> None:
    if board.receiver:
        board.receiver.end()
