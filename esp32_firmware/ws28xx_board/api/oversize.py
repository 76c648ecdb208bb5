"""Refuses a call that was too long to keep. Loaded only for one."""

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
