"""What the board tells a new client about itself."""

from micropython import const

from ws28xx_board import VERSION
from ws28xx_board.api import states
from ws28xx_board.api.protobuf import encode
from ws28xx_board.effects import palettes
from ws28xx_board.light.color import MAX_KELVIN, MIN_KELVIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

_HELLO = const(2)
_DEVICE_INFO = const(10)
_LIST_BINARY_SENSOR = const(12)
_LIST_LIGHT = const(15)
_LIST_SENSOR = const(16)
_LIST_DONE = const(19)
_LIST_ACTION = const(41)
_LIST_NUMBER = const(49)
_LIST_SELECT = const(52)
_LIST_EVENT = const(107)

_PROVISIONABLE = const(26)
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
    if board.claim:
        fields[_PROVISIONABLE] = board.claim.is_open()
    return _DEVICE_INFO, encode(fields)


def _named(key: int, name: str) -> bytearray:
    return encode({1: "entity_%d" % key, 3: name}, 2, key)


def entities(board: "Board") -> "Iterator[Message]":
    """Make one message at a time: a full board's would not fit in memory together.

    An empty one allows a pause, after work that was long but gave nothing to send yet.
    """
    names = board.effect_names()
    yield ()
    modes = (states.MODE_TEMPERATURE, states.MODE_RGB)
    traits = encode({9: 1e6 / MAX_KELVIN, 10: 1e6 / MIN_KELVIN, 11: names, 12: modes})
    yield ()
    percent = encode({7: 100.0, 8: 1.0, 10: _CONFIG})
    choices = encode({6: palettes.names(), 8: _CONFIG})
    yield ()
    for light in tuple(board.lights):
        key = light.id * 8
        rgbw = encode({12: (states.MODE_RGBW,) if light.strip.frame.white_die else ()})
        yield _LIST_LIGHT, _named(key, light.name) + rgbw, traits
        yield _LIST_NUMBER, _named(key + states.SPEED, light.name + " speed"), percent
        yield _LIST_NUMBER, _named(key + states.INTENSITY, light.name + " intensity"), percent
        yield _LIST_SELECT, _named(key + states.PALETTE, light.name + " palette"), choices
    for each in board.panel.inputs if board.panel else ():
        named = _named(each.settings["id"] * 8, each.settings["name"])
        if each.events:
            yield _LIST_EVENT, named, encode({8: "button", 9: each.events})
        else:
            is_motion = each.settings["kind"] == "motion"
            yield _LIST_BINARY_SENSOR, named, encode({5: "motion" if is_motion else ""})
    yield _LIST_SENSOR, _named(states.REVISION_KEY, "Revision"), encode({13: _DIAGNOSTIC})
    yield _LIST_BINARY_SENSOR, _named(states.STREAMING_KEY, "Streaming"), encode({9: _DIAGNOSTIC})
    arguments = (encode({1: "request", 2: _STRING}), encode({1: "data", 2: _STRING}))
    from ws28xx_board.actions.table import ACTIONS

    yield ()
    for index, (name, _, takes_data) in enumerate(ACTIONS):
        fields = {1: name, 3: arguments if takes_data else arguments[0], 4: _OPTIONAL_ANSWER}
        yield _LIST_ACTION, encode(fields, 2, index + 1)
    yield (_LIST_DONE,)
