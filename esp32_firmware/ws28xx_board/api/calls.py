"""Action calls, from the request message to the answer."""

import binascii
import json

import micropython
from micropython import const

from ws28xx_board import actions, lazy
from ws28xx_board.api import protobuf
from ws28xx_board.errors import Refusal
from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object

    from viper import ptr8

    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

_ANSWER = const(131)
_ARGUMENT_TAG = const(2 << 3 | 2)
_CALL_ID_TAG = const(3 << 3)
_STRING_TAG = const(4 << 3 | 2)

_MAX_ANSWER_BYTES = const(65_000)  # A frame's length has 16 bits.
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


def _parse_request(text: memoryview) -> "dict[str, Any]":
    verdict = _survey(text)
    if verdict == _TOO_DEEP:
        raise Refusal("The request is nested more than %d deep" % _MAX_DEPTH, (), "too_large")
    if verdict == _TOO_MANY_DIGITS:
        raise Refusal("A number has more than %d digits" % _MAX_DIGITS, (), "too_large")
    try:
        request = json.loads(text) if text else {}  # type: ignore[type-var]
        if verdict == _NOT_ASCII:
            request = lazy.call("api.unicode", "well_formed", request)
    except (ValueError, TypeError):
        raise Refusal("The request is not valid JSON")
    if not isinstance(request, dict):
        raise Refusal("The request must be a JSON object")
    return request


def _parse_data(text: "Any") -> "Any":
    """Decode base64 in place, so that a fragmented heap needs to find one long run and not two."""
    expected = len(text) // 4 * 3 - bytes(text[-2:]).count(b"=")
    size = 0
    try:
        for at in range(0, len(text), 256):
            piece = binascii.a2b_base64(text[at : at + 256])
            text[size : size + len(piece)] = piece
            size += len(piece)
        # The decoder skips what it does not know, which shows as a result that is too short.
        if size == expected and not len(text) % 4:
            return text[:size]
    except ValueError:
        pass
    raise Refusal("The data is not valid base64")


def as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, MemoryError):
        return Refusal("The board has too little free memory for this", (), "no_memory")
    # Only the type: an exception's text could quote the request, and a password in it.
    code = "storage" if isinstance(error, OSError) else "internal"
    message = "The board failed with " + type(error).__name__
    log.error(message)
    return Refusal(message, (), code)


def _answer(call_id: int, body: "dict[str, Any]", error: str = "") -> "Message":
    try:
        parts = [json.dumps(body, separators=(",", ":")).encode()]
    except MemoryError:
        parts = lazy.call("api.oversize", "json_pieces", body)
    size = sum(map(len, parts))
    if size > _MAX_ANSWER_BYTES:
        raise Refusal("The answer is too long for one message", (), "too_large")
    head = protobuf.encode({1: call_id, 2: not error, 3: error})
    head.append(_STRING_TAG)
    protobuf.put_varint(head, size)
    return (_ANSWER, head) + tuple(parts)


def refuse(call_id: int, error: Exception) -> "Message":
    refusal = as_refusal(error)
    if not call_id:  # The client waits for no answer, so only the log can tell.
        log.warning("Action refused: " + refusal.message)
    body = {"error": refusal.code, "path": refusal.path, "message": refusal.message}
    return _answer(call_id, body, refusal.message)


def run(board: "Board", payload: memoryview) -> "tuple[str, int, Message]":
    """Run a call. Return the action's name, the call id (0 wants no answer), and the answer."""
    pairs = protobuf.decode(payload)
    fields = dict(pairs)
    call_id = fields.get(_CALL_ID_TAG, 0)
    empty = payload[:0]
    texts = [
        dict(protobuf.decode(value)).get(_STRING_TAG, empty)
        for tag, value in pairs
        if tag == _ARGUMENT_TAG
    ] + [empty, empty]
    name = ""
    try:
        name, module = actions.find(protobuf.key_of(fields))
        answer = actions.run(board, name, module, _parse_request(texts[0]), _parse_data(texts[1]))
        return name, call_id, _answer(call_id, answer)
    except Exception as error:
        return name, call_id, refuse(call_id, error)
