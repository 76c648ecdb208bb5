"""The entities' keys, and their states as messages."""

from micropython import const

from ws28xx_board.api.protobuf import encode
from ws28xx_board.light.state import PAINTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ws28xx_board.board import Board

    Message = tuple[Any, ...]  # the type, then the parts of the payload

# A light's key is its id times 8. These are added for the entities that go with it.
SPEED = const(1)
INTENSITY = const(2)
PALETTE = const(3)
DETAILS = const(4)
REVISION_KEY = const(1)
STREAMING_KEY = const(2)

MODE_TEMPERATURE = const(11)
MODE_RGB = const(35)
MODE_RGBW = const(39)

_BINARY_SENSOR_STATE = const(21)
_LIGHT_STATE = const(24)
_SENSOR_STATE = const(25)
_TEXT_STATE = const(27)
_NUMBER_STATE = const(50)
_SELECT_STATE = const(53)


def board_states(board: "Board") -> "Iterator[Message]":
    yield _SENSOR_STATE, encode({2: float(board.revision)}, 1, REVISION_KEY)
    yield _BINARY_SENSOR_STATE, encode({2: bool(board.streaming)}, 1, STREAMING_KEY)


def light_states(light: "Any", tuned: bool, detailed: bool) -> "Iterator[Message]":
    """The light's state, after its numbers and select if it has been `tuned`."""
    on, brightness, rgb, kelvin, effect, speed, intensity, palette = light.report()
    key = light.id * 8
    if detailed and (light.look or effect == PAINTED or len(light.strip.lights) > 1):
        from ws28xx_board.light.details import details_of

        yield _TEXT_STATE, encode({2: details_of(light)}, 1, key + DETAILS)
    if tuned:
        yield _NUMBER_STATE, encode({2: float(speed)}, 1, key + SPEED)
        yield _NUMBER_STATE, encode({2: float(intensity)}, 1, key + INTENSITY)
        yield _SELECT_STATE, encode({2: palette}, 1, key + PALETTE)
    fields = {
        2: on,
        3: brightness / 255,
        4: (rgb >> 16 & 255) / 255,
        5: (rgb >> 8 & 255) / 255,
        6: (rgb & 255) / 255,
        8: 1e6 / kelvin if kelvin else 0.0,
        9: effect,
        10: 1.0,  # colour brightness, by which clients multiply the colour
        11: MODE_TEMPERATURE if kelvin else MODE_RGB,
    }
    if rgb >> 24:
        fields[7], fields[11] = ((rgb >> 24) - 1) / 255, MODE_RGBW
    yield _LIGHT_STATE, encode(fields, 1, key)
