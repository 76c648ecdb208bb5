"""Calls and answers that are too long to hold in one piece. Loaded only for those."""

import io
import json

from ws28xx_board.api import calls, protobuf
from ws28xx_board.api.link import MAX_MESSAGE_BYTES
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.api.states import Message


def refuse(tail: memoryview, size: int) -> "tuple[int, Message]":
    """Return the call id, which clients put in the last bytes, and the answer."""
    at = bytes(tail).find(b"\x18")  # Its tag is a control character, so in no JSON or base64.
    call_id = protobuf.decode(tail[at:])[0][1] if at >= 0 else 0
    message = "The request has %d bytes; the limit is %d" % (size, MAX_MESSAGE_BYTES)
    error = Refusal(message, (), "too_large") if size > MAX_MESSAGE_BYTES else MemoryError()
    return call_id, calls.refuse(call_id, error)


class _Pieces(io.IOBase):
    def __init__(self) -> None:
        self.pieces = [bytearray()]

    def write(self, data: bytes) -> int:
        if len(self.pieces[-1]) > 150:
            self.pieces.append(bytearray())
        self.pieces[-1].extend(data)
        return len(data)


def json_pieces(value: object) -> "list[bytearray]":
    """JSON in pieces that fit the gaps of a fragmented heap. Far slower than `json.dumps`."""
    stream = _Pieces()
    json.dump(value, stream, separators=(",", ":"))  # type: ignore[call-overload]
    return stream.pieces
