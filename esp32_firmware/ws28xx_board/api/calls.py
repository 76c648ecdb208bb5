"""Action calls, from the request message to the answer."""

import json

from micropython import const

from ws28xx_board import actions
from ws28xx_board.api import protobuf, requests
from ws28xx_board.errors import Refusal
from ws28xx_board.system import collecting, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ws28xx_board.actions import Answer
    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

    # The action's key, the call's id, and the pieces of each argument or why they are missing.
    Call = tuple[int, int, list[list[Any]] | Exception]

_ANSWER = const(131)
ARGUMENT_TAG = const(2 << 3 | 2)
CALL_ID_TAG = const(3 << 3)
STRING_TAG = const(4 << 3 | 2)

_MAX_ANSWER_BYTES = const(65_000)  # A frame's length has 16 bits.


def as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, MemoryError):
        return Refusal("The board has too little free memory for this", (), "no_memory")
    from ws28xx_board.system import tracebacks

    # Only the type and the place: an exception's text could quote a password in the request.
    message = "The board failed with " + type(error).__name__
    for line in [message] + tracebacks.frames_of(error):
        log.error(line)
    return Refusal(message, (), "storage" if isinstance(error, OSError) else "internal")


def _answer(call_id: int, body: "Answer", error: str = "") -> "Message":
    if isinstance(body, tuple):
        parts = body
    else:
        # Base64 needs no escaping, which json.dumps would spend 400 instructions a character on.
        data = body.pop("data") if isinstance(body.get("data"), bytes) else None
        text = json.dumps(body, separators=(",", ":")).encode()
        parts = (text,) if data is None else (b'{"data":"', data, b'",', text[1:])
    size = sum(map(len, parts))
    if size > _MAX_ANSWER_BYTES:
        raise Refusal("The answer is too long for one message", (), "too_large")
    head = protobuf.encode({1: call_id, 2: not error, 3: error})
    head.append(STRING_TAG)
    protobuf.put_varint(head, size)
    return (_ANSWER, head) + parts


def _refuse(call_id: int, error: Exception) -> "Message":
    refusal = as_refusal(error)
    if not call_id:  # The client waits for no answer, so only the log can tell.
        log.warning("Action refused: " + refusal.message)
    body = {"error": refusal.code, "path": refusal.path, "message": refusal.message}
    return _answer(call_id, body, refusal.message)


def _split(pieces: "list[memoryview]", size: int) -> "Call":
    if len(pieces) > 1:
        from ws28xx_board.api import long_messages

        return long_messages.split(pieces, size)
    pairs = protobuf.decode(pieces[0])
    fields = dict(pairs)
    texts = [
        [dict(protobuf.decode(value)).get(STRING_TAG, b"")]
        for tag, value in pairs
        if tag == ARGUMENT_TAG
    ]
    return protobuf.key_of(fields), fields.get(CALL_ID_TAG, 0), texts


def run(
    board: "Board", pieces: "list[memoryview]", size: int
) -> "Iterator[tuple[str, int, Message] | None]":
    """Yields None for a pause. Last come the action's name, the call's id and the answer.

    An id of 0 wants no answer.
    """
    key, call_id, texts = _split(pieces, size)
    name = ""
    try:
        if isinstance(texts, Exception):
            raise texts
        is_command = key == actions.SET_LIGHT_KEY
        if is_command:
            collecting.rest()
        else:
            yield None
            if collecting.resume():
                yield None
        name, entry, _ = actions.find(key)
        if not is_command:
            yield None
        texts += [[], []]
        request = requests.parse_request(texts[0])
        data = requests.parse_data(texts[1]) if any(texts[1]) else []
        for body in actions.run(board, entry, request, data):
            if body is None:
                yield None
                if is_command:
                    collecting.rest()
            else:
                answer = _answer(call_id, body)
    except Exception as error:
        answer = _refuse(call_id, error)
    yield name, call_id, answer
