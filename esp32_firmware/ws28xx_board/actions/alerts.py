"""The actions about what covers the lights for a while: alerts, flashes, and ending a stream."""

from ws28xx_board import fields
from ws28xx_board.light.alert import PATTERNS, Alert
from ws28xx_board.light.color import WHITE, kelvin_rgb
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.state import Light

_DEFAULT_MS = 3000
_IDENTIFY_BRIGHTNESS = 128


def alert(board: "Board", request: "Fields", data: bytes) -> None:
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


def flash(board: "Board", light: "Light", change: "Fields") -> None:
    """A set_light with flash_ms: it blinks in the given colour, or else in the light's own."""
    own_brightness, own_rgb = light.report()[1:3]
    rgb = kelvin_rgb(change["kelvin"]) if "kelvin" in change else own_rgb or WHITE
    brightness = change.get("brightness", own_brightness)
    peak = light.strip.response.levels(brightness, change.get("rgb", rgb))
    Alert(light, peak, "blink", change["flash_ms"])


def identify(board: "Board", request: "Fields", data: bytes) -> None:
    for driver in board.drivers:
        strip = driver.strip
        Alert(strip.base, strip.response.levels(_IDENTIFY_BRIGHTNESS), "blink", _DEFAULT_MS)


def end_stream(board: "Board", request: "Fields", data: bytes) -> None:
    if board.receiver:
        board.receiver.end()
