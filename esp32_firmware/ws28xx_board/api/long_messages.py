"""Calls that are too long to hold in one piece. Each piece is let go of once it has been read."""

import io
import json

from ws28xx_board.api import protobuf
from ws28xx_board.api.calls import ARGUMENT_TAG, CALL_ID_TAG, STRING_TAG
from ws28xx_board.api.link import MAX_MESSAGE_BYTES
from ws28xx_board.errors import Refusal
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ws28xx_board.api.calls import Call

_PIECE_BYTES = 512  # a multiple of four, so that base64 can be decoded piece by piece
_JOINED_BYTES = 2048
_TAIL_BYTES = 8
_MAX_FIELDS = 48


class _Reader(io.IOBase):
    def __init__(self, pieces: "list[Any]") -> None:
        self.left = sum(map(len, pieces))
        self._pieces = pieces
        self._at = 0

    def take(self, count: int) -> bytes:
        if count > self.left:
            raise ValueError("malformed message")
        self.left -= count
        taken = b""
        while len(taken) < count:
            piece = self._pieces[0]
            part = bytes(piece[self._at : self._at + count - len(taken)])
            taken += part
            self._at += len(part)
            if self._at == len(piece):
                self._pieces.pop(0)
                self._at = 0
        return taken

    def readinto(self, buffer: bytearray) -> int:
        count = min(len(buffer), self.left)
        buffer[:count] = self.take(count)
        return count

    def varint(self) -> int:
        value = 0
        for shift in range(0, 70, 7):
            byte = self.take(1)[0]
            value |= (byte & 127) << shift
            if byte < 128:
                return value
        raise ValueError("malformed message")

    def fields(self, size: int) -> "Iterator[tuple[int, int]]":
        """Each tag in so many bytes, with its number or its size. What is not taken is skipped."""
        end = self.left - size
        for _ in range(_MAX_FIELDS):
            if self.left == end:
                return
            tag = self.varint()
            number = 4 if tag & 7 == protobuf.FIXED32 else self.varint()
            after = self.left - (0 if tag & 7 == protobuf.VARINT else number)
            if after < max(0, end) or tag & 7 not in (0, protobuf.BYTES, protobuf.FIXED32):
                break
            yield tag, number
            while self.left > after:
                self.take(min(_PIECE_BYTES, self.left - after))
        raise ValueError("malformed message")


def split(pieces: "list[memoryview]", size: int) -> "Call":
    reader = _Reader(pieces)
    if reader.left < size:
        return 0, _call_id(pieces), _refusal(size)
    key = call_id = 0
    texts = []
    for tag, number in reader.fields(size):
        if tag == ARGUMENT_TAG:
            texts.append(_text(reader, number))
        elif tag == CALL_ID_TAG:
            call_id = number
        elif tag == 1 << 3 | protobuf.FIXED32:
            key = int.from_bytes(reader.take(4), "little")
    return key, call_id, texts


def _text(reader: _Reader, size: int) -> "list[bytes]":
    pieces = []
    for tag, length in reader.fields(size):
        if tag == STRING_TAG:
            starts = range(0, length, _PIECE_BYTES)
            pieces = [reader.take(min(_PIECE_BYTES, length - at)) for at in starts]
    return pieces


def _call_id(last_pieces: "list[memoryview]") -> int:
    """Clients put it in the last bytes. Its tag is a control character, so in no JSON or base64."""
    tail = b"".join([bytes(piece[-_TAIL_BYTES:]) for piece in last_pieces])[-_TAIL_BYTES:]
    at = tail.find(bytes([CALL_ID_TAG]))
    return protobuf.decode(memoryview(tail)[at:])[0][1] if at >= 0 else 0


def _refusal(size: int) -> Exception:
    message = "The request has %d bytes; the limit is %d" % (size, MAX_MESSAGE_BYTES)
    return Refusal(message, (), "too_large") if size > MAX_MESSAGE_BYTES else MemoryError()


def parse_json(pieces: "list[bytes]", parsed_bytes: int) -> "Any":
    size = sum(map(len, pieces))
    if not budget.has_room(parsed_bytes + size):
        raise MemoryError
    if size > _JOINED_BYTES:
        return json.load(_Reader(pieces))  # far slower, as it reads byte by byte
    text = b"".join(pieces)
    pieces.clear()
    return json.loads(text)
