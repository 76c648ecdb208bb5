"""ESPHome's light, number and select commands, turned into `set_light` requests.

Our own integration sends `set_light` itself, for its answer.
"""

import struct

from micropython import const

from ws28xx_board.api import calls, states
from ws28xx_board.api.protobuf import BYTES, FIXED32, decode, key_of
from ws28xx_board.errors import Refusal
from ws28xx_board.light.color import MAX_KELVIN, MIN_KELVIN, plain_rgb
from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board

_LIGHT_COMMAND = const(32)
_NUMBER_COMMAND = const(51)
_SELECT_COMMAND = const(54)

# Fields of a light command. The field before each says whether it is given.
_STATE = const(3)
_BRIGHTNESS = const(5)
_RED = const(7)
_WHITE = const(11)
_MIREDS = const(13)
_TRANSITION = const(15)
_FLASH = const(17)
_EFFECT = const(19)
_COLOR_BRIGHTNESS = const(21)
_COLOR_MODE = const(23)

_VALUE = const(2)  # of a number or select command


def _clamped(fields: "dict[int, Any]", field: int, low: float = 0, high: float = 1) -> float:
    (value,) = struct.unpack("<f", fields.get(field << 3 | FIXED32, bytes(4)))
    if value != value:
        raise Refusal("A value is not a number")
    return min(max(value, low), high)


def _text(fields: "dict[int, Any]", field: int) -> str:
    try:
        return str(fields.get(field << 3 | BYTES, b""), "utf-8")
    except UnicodeError:
        raise Refusal("A name is not UTF-8")


def _given(fields: "dict[int, Any]", field: int) -> bool:
    return bool(fields.get(field - 1 << 3))


def _light_request(fields: "dict[int, Any]", light: "Any") -> "dict[str, Any]":
    request: dict[str, Any] = {}
    if _given(fields, _STATE):
        request["on"] = bool(fields.get(_STATE << 3))
    if _given(fields, _BRIGHTNESS):
        level = _clamped(fields, _BRIGHTNESS)
        request["brightness"] = max(1, round(level * 255)) if level else 0
    scale = _clamped(fields, _COLOR_BRIGHTNESS) if _given(fields, _COLOR_BRIGHTNESS) else 1
    if _given(fields, _RED):
        request["rgb"] = [round(_clamped(fields, _RED + at) * scale * 255) for at in range(3)]
        if _given(fields, _WHITE) and fields.get(_COLOR_MODE << 3) == states.MODE_RGBW:
            request["rgbw"] = request.pop("rgb") + [round(_clamped(fields, _WHITE) * 255)]
    elif _given(fields, _MIREDS):
        mireds = _clamped(fields, _MIREDS, 1e6 / MAX_KELVIN, 1e6 / MIN_KELVIN)
        request["kelvin"] = round(1e6 / mireds)
    elif scale != 1:
        # States give a colour brightness of 1, so a lower one dims the colour that is there.
        shown = plain_rgb(light.report()[2], 0)
        request["rgb"] = [round(part * scale) for part in shown.to_bytes(3, "big")]
    if _given(fields, _TRANSITION):
        request["transition_ms"] = fields.get(_TRANSITION << 3, 0)
    if _given(fields, _FLASH):
        request["flash_ms"] = fields.get(_FLASH << 3, 0)
    if _given(fields, _EFFECT):
        request["effect"] = _text(fields, _EFFECT)
    return request


def _request(kind: int, part: int, fields: "dict[int, Any]", light: "Any") -> "dict[str, Any]":
    if kind == _LIGHT_COMMAND and part == 0:
        request = _light_request(fields, light)
    elif kind == _NUMBER_COMMAND and part in (states.SPEED, states.INTENSITY):
        name = "speed" if part == states.SPEED else "intensity"
        request = {name: round(_clamped(fields, _VALUE, 0, 100))}
    elif kind == _SELECT_COMMAND and part == states.PALETTE:
        request = {"palette": _text(fields, _VALUE)}
    else:
        raise Refusal("That entity takes no such command")
    request["light"] = light.id
    return request


def run(board: "Board", kind: int, payload: memoryview) -> "Any":
    """Carry out a command, or log why not. Return the light that it named, or None."""
    fields = dict(decode(payload))
    key = key_of(fields)
    light = None
    try:
        light = board.light(key >> 3)
        board.command(_request(kind, key & 7, fields, light))
    except Exception as error:
        log.warning("Command refused: " + calls.as_refusal(error).message)
    return light
