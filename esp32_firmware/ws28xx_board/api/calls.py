"""Action calls, from the request message to the answer."""

import json

from micropython import const

from ws28xx_board import actions
from ws28xx_board.api import arguments, protobuf
from ws28xx_board.api.link import MAX_MESSAGE_BYTES
from ws28xx_board.errors import Refusal
from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

_ANSWER = const(131)
_ARGUMENT_TAG = const(2 << 3 | 2)
_CALL_ID_TAG = const(3 << 3)
_STRING_TAG = const(4 << 3 | 2)


def as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, (MemoryError, OverflowError)):
        return Refusal("The board has too little free memory for this", (), "no_memory")
    # Only the type: an exception's text could quote the request, and a password in it.
    code = "storage" if isinstance(error, OSError) else "internal"
    message = "The board failed with " + type(error).__name__
    log.error(message)
    return Refusal(message, (), code)


def _answer(call_id: int, body: str, error: str = "") -> "Message":
    head = protobuf.encode({1: call_id, 2: not error, 3: error})
    data = body.encode()
    head.append(_STRING_TAG)
    protobuf.put_varint(head, len(data))
    return _ANSWER, head, data


def refuse(call_id: int, error: Exception) -> "Message":
    refusal = as_refusal(error)
    if not call_id:  # The client waits for no answer, so only the log can tell.
        log.warning("Action refused: " + refusal.message)
    body = {"error": refusal.code, "path": refusal.path, "message": refusal.message}
    return _answer(call_id, json.dumps(body), refusal.message)


def refuse_unread(tail: memoryview, size: int) -> "tuple[int, Message]":
    """Answer a call of which only the last bytes were kept. Clients put the call id there."""
    at = bytes(tail).find(bytes((_CALL_ID_TAG,)))  # a control character, so in no JSON or base64
    call_id = protobuf.decode(tail[at:])[0][1] if at >= 0 else 0
    if size <= MAX_MESSAGE_BYTES:
        return call_id, refuse(call_id, MemoryError())
    message = "The request has %d bytes; the limit is %d" % (size, MAX_MESSAGE_BYTES)
    return call_id, refuse(call_id, Refusal(message, (), "too_large"))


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
        index = protobuf.key_of(fields) - 1
        names = [action[0] for action in actions.catalog()]
        if not 0 <= index < len(names):
            raise Refusal("There is no such action", (), "not_found")
        name = names[index]
        answer = actions.run(
            board, name, arguments.parse_request(texts[0]), arguments.parse_data(texts[1])
        )
        return name, call_id, _answer(call_id, json.dumps(answer, separators=(",", ":")))
    except Exception as error:
        return name, call_id, refuse(call_id, error)
