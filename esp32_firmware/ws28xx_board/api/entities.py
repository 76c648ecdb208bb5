"""What the board tells a client about itself: its entities and their states."""

from micropython import const

from ws28xx_board import VERSION, effects
from ws28xx_board.actions import ACTIONS
from ws28xx_board.api.protobuf import encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ws28xx_board.board import Board

    Message = tuple[Any, ...]  # the type, then the parts of the payload

# A light's keys are its id times 8, plus one of these.
LIGHT = const(0)
SPEED = const(1)
INTENSITY = const(2)
PALETTE = const(3)
_REVISION_KEY = const(1)
_STREAMING_KEY = const(2)

MIN_KELVIN = const(2000)
MAX_KELVIN = const(6500)

_HELLO = const(2)
_DEVICE_INFO = const(10)
_LIST_BINARY_SENSOR = const(12)
_LIST_LIGHT = const(15)
_LIST_SENSOR = const(16)
_LIST_DONE = const(19)
_BINARY_SENSOR_STATE = const(21)
_LIGHT_STATE = const(24)
_SENSOR_STATE = const(25)
_LIST_ACTION = const(41)
_LIST_NUMBER = const(49)
_NUMBER_STATE = const(50)
_LIST_SELECT = const(52)
_SELECT_STATE = const(53)

_MODE_TEMPERATURE = const(11)
_MODE_RGB = const(35)
_CONFIG = const(1)
_DIAGNOSTIC = const(2)
_STRING = const(3)
_OPTIONAL_ANSWER = const(1)


def hello(board: "Board") -> "Message":
    return _HELLO, encode({1: 1, 2: 14, 3: "ws28xx " + VERSION, 4: board.hostname})


def device_info(board: "Board") -> "Message":
    fields = {
        2: board.hostname,
        3: board.mac.hex(":").upper(),
        4: VERSION,  # where ESPHome has its own version
        6: board.soc,
        8: "ws28xx.board",
        9: VERSION,
        12: "Espressif",
        13: board.name,
        19: True,  # encrypted
    }
    return _DEVICE_INFO, encode(fields)


def _named(key: int, name: str) -> bytearray:
    return encode({1: "entity_%d" % key, 3: name}, 2, key)


def listing(board: "Board") -> "Iterator[Message]":
    """Make one message at a time: a full board's would not fit in memory together."""
    modes = (_MODE_TEMPERATURE, _MODE_RGB)
    traits = encode(
        {9: 1e6 / MAX_KELVIN, 10: 1e6 / MIN_KELVIN, 11: board.effect_names(), 12: modes}
    )
    percent = encode({7: 100.0, 8: 1.0, 10: _CONFIG})
    palettes = encode({6: effects.palette_names(), 8: _CONFIG})
    for light in tuple(board.lights):
        key = light.id * 8
        yield _LIST_LIGHT, _named(key, light.name), traits
        yield _LIST_NUMBER, _named(key + SPEED, light.name + " speed"), percent
        yield _LIST_NUMBER, _named(key + INTENSITY, light.name + " intensity"), percent
        yield _LIST_SELECT, _named(key + PALETTE, light.name + " palette"), palettes
    yield _LIST_SENSOR, _named(_REVISION_KEY, "Revision"), encode({13: _DIAGNOSTIC})
    yield _LIST_BINARY_SENSOR, _named(_STREAMING_KEY, "Streaming"), encode({9: _DIAGNOSTIC})
    arguments = (encode({1: "request", 2: _STRING}), encode({1: "data", 2: _STRING}))
    for index, (name, _, takes_data) in enumerate(ACTIONS):
        fields = {1: name, 3: arguments if takes_data else arguments[0], 4: _OPTIONAL_ANSWER}
        yield _LIST_ACTION, encode(fields, 2, index + 1)
    yield (_LIST_DONE,)


def board_states(board: "Board") -> "Iterator[Message]":
    yield _SENSOR_STATE, encode({2: float(board.revision)}, 1, _REVISION_KEY)
    yield _BINARY_SENSOR_STATE, encode({2: bool(board.streaming)}, 1, _STREAMING_KEY)


def light_states(light: "Any", sent: "dict[int, int]") -> "Iterator[Message]":
    """The light's state, after its numbers and select if `sent` shows that those are news."""
    on, brightness, rgb, kelvin, effect, speed, intensity, palette = light.report()
    key = light.id * 8
    tuning = effects.palette_names().index(palette) << 14 | intensity << 7 | speed
    if sent.get(light.id) != tuning:
        sent[light.id] = tuning
        yield _NUMBER_STATE, encode({2: float(speed)}, 1, key + SPEED)
        yield _NUMBER_STATE, encode({2: float(intensity)}, 1, key + INTENSITY)
        yield _SELECT_STATE, encode({2: palette}, 1, key + PALETTE)
    fields = {
        2: on,
        3: brightness / 255,
        4: (rgb >> 16) / 255,
        5: (rgb >> 8 & 255) / 255,
        6: (rgb & 255) / 255,
        8: 1e6 / kelvin if kelvin else 0.0,
        9: effect,
        10: 1.0,  # colour brightness, by which clients multiply the colour
        11: _MODE_TEMPERATURE if kelvin else _MODE_RGB,
    }
    yield _LIGHT_STATE, encode(fields, 1, key)
