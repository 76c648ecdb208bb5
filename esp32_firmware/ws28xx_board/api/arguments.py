"""An action's arguments: a JSON object, and bytes in base64."""

import binascii
import json

import micropython
from micropython import const

from ws28xx_board import lazy
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object

    from viper import ptr8

_MAX_DEPTH = const(8)
_MAX_DIGITS = const(40)  # parsing a number takes time by the square of its length

_PLAIN = const(0)
_NOT_ASCII = const(1)
_TOO_DEEP = const(2)
_TOO_MANY_DIGITS = const(3)


@micropython.viper
def _survey(text: object) -> int:
    """Look over JSON before the parser spends memory or time on it."""
    at = byte = 0
    data = ptr8(text)
    length = int(len(text))
    depth = digits = quoted = 0
    verdict = _PLAIN
    while at < length:
        byte = data[at]
        at += 1
        if byte == 0x22:  # "
            quoted ^= 1
        elif quoted:
            if byte == 0x5C or byte > 127:  # an escape may stand for any character
                verdict = _NOT_ASCII
            if byte == 0x5C:
                at += 1
        elif byte >= 0x30 and byte <= 0x39:
            digits += 1
            if digits > _MAX_DIGITS:
                return _TOO_MANY_DIGITS
        else:
            digits = 0
            if byte | 0x20 == 0x7B:  # [ or {
                depth += 1
                if depth > _MAX_DEPTH:
                    return _TOO_DEEP
            elif byte | 0x20 == 0x7D:  # ] or }
                depth -= 1
    return verdict


def parse_request(text: memoryview) -> "dict[str, Any]":
    verdict = _survey(text)
    if verdict == _TOO_DEEP:
        raise Refusal("The request is nested more than %d deep" % _MAX_DEPTH, (), "too_large")
    if verdict == _TOO_MANY_DIGITS:
        raise Refusal("A number has more than %d digits" % _MAX_DIGITS, (), "too_large")
    try:
        request = json.loads(text) if text else {}  # type: ignore[type-var]
        if verdict == _NOT_ASCII:
            with lazy.Visit():
                request = lazy.load("api.unicode").well_formed(request)
    except (ValueError, TypeError):
        raise Refusal("The request is not valid JSON")
    if not isinstance(request, dict):
        raise Refusal("The request must be a JSON object")
    return request


def parse_data(text: memoryview) -> bytes:
    try:
        data = binascii.a2b_base64(text)  # type: ignore[arg-type]
        # The decoder skips what it does not know, which shows as a result that is too short.
        if (len(data) + 2) // 3 * 4 == len(text):
            return data
    except ValueError:
        pass
    raise Refusal("The data is not valid base64")
