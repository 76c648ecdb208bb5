"""From the two texts of an action call to its request and its data. Each text comes in pieces."""

import binascii
import json
from array import array

import micropython
from micropython import const

from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object

    from viper import ptr8, ptr32

    from ws28xx_board.fields import Fields

_MAX_DEPTH = const(8)
_MAX_DIGITS = const(40)  # parsing a number takes time by the square of its length

# The words of a survey.
_DEPTH = const(0)
_DIGITS = const(1)
_QUOTED = const(2)  # 2 just after a backslash
_DEEPEST = const(3)
_MOST_DIGITS = const(4)
_NOT_ASCII = const(5)
_PARSED_BYTES = const(6)  # about what the parser will take for it


@micropython.viper
def _survey(found: ptr32, text: object) -> object:
    """Look over JSON before the parser spends memory or time on it."""
    data = ptr8(text)
    for at in range(int(len(text))):
        byte = data[at]
        if found[_QUOTED] == 2:
            found[_QUOTED] = 1
        elif byte == 0x22:  # "
            found[_QUOTED] ^= 1
            found[_PARSED_BYTES] += 16
        elif found[_QUOTED]:
            if byte == 0x5C or byte > 127:  # an escape may stand for any character
                found[_NOT_ASCII] = 1
            if byte == 0x5C:
                found[_QUOTED] = 2
        elif byte >= 0x30 and byte <= 0x39:
            found[_DIGITS] += 1
            if found[_DIGITS] > found[_MOST_DIGITS]:
                found[_MOST_DIGITS] = found[_DIGITS]
        else:
            found[_DIGITS] = 0
            if byte | 0x20 == 0x7B:  # [ or {
                found[_DEPTH] += 1
                found[_PARSED_BYTES] += 40
                if found[_DEPTH] > found[_DEEPEST]:
                    found[_DEEPEST] = found[_DEPTH]
            elif byte | 0x20 == 0x7D:  # ] or }
                found[_DEPTH] -= 1
            elif byte == 0x2C:  # ,
                found[_PARSED_BYTES] += 8


def parse_request(pieces: "list[Any]") -> "Fields":
    found = array("i", [0] * 7)
    for piece in pieces:
        _survey(found, piece)
    if found[_DEEPEST] > _MAX_DEPTH:
        raise Refusal("The request is nested more than %d deep" % _MAX_DEPTH, (), "too_large")
    if found[_MOST_DIGITS] > _MAX_DIGITS:
        raise Refusal("A number has more than %d digits" % _MAX_DIGITS, (), "too_large")
    try:
        if len(pieces) > 1:
            from ws28xx_board.api import long_messages

            request = long_messages.parse_json(pieces, found[_PARSED_BYTES])
        else:
            request = json.loads(pieces[0]) if pieces and pieces[0] else {}
        if found[_NOT_ASCII]:
            from ws28xx_board.api import unicode

            request = unicode.well_formed(request)
    except (ValueError, TypeError):
        raise Refusal("The request is not valid JSON")
    if not isinstance(request, dict):
        raise Refusal("The request must be a JSON object")
    return request


def parse_data(pieces: "list[Any]") -> "list[bytes]":
    """Decodes each piece in its place. All but the last are a multiple of four characters long."""
    for index, text in enumerate(pieces):
        padding = bytes(text[-2:]).count(b"=") if index == len(pieces) - 1 else 0
        try:
            pieces[index] = binascii.a2b_base64(text)
        except ValueError:
            pieces[index] = b""
        # The decoder skips what it does not know, which shows as a result that is too short.
        if len(text) % 4 or len(pieces[index]) != len(text) // 4 * 3 - padding:
            raise Refusal("The data is not valid base64")
    return pieces
