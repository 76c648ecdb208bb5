"""One client's socket: frames, and the encrypted messages in them."""

import asyncio
import struct
import time

from micropython import const

from ws28xx_board.crypto.aead import Aead
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Awaitable
    from socket import socket
    from typing import Any

MAX_MESSAGE_BYTES = const(24 * 1024)
_MAX_GREETING_BYTES = const(512)  # a frame from a client that has not yet proved the key
_PIECE_BYTES = const(512)
_SHORT_BYTES = const(1280)
_TAG_BYTES = const(16)

_TURN_US = const(3000)  # of work for one client, before the lights and the others go on

_held_bytes = 0  # of long messages that are still arriving, from all clients together


def nonce(count: int) -> bytes:
    return struct.pack("<IQ", 0, count)


class Link:
    """Only one task may receive, and only one at a time may send."""

    greeted = False  # The handshake was made with our key, though it may be a replay.
    receive_key = send_key = b""
    received = _sent = turn_began_us = 0

    def __init__(self, sock: "socket") -> None:
        self.socket = sock
        self._stream: Any = asyncio.StreamReader(sock)

    async def pace(self) -> None:
        """Let other tasks run if this one has had its turn."""
        if not 0 <= time.ticks_diff(time.ticks_us(), self.turn_began_us) < _TURN_US:
            await asyncio.sleep_ms(0)
            self.turn_began_us = time.ticks_us()

    async def _fill(self, view: memoryview) -> memoryview:
        at = 0
        while at < len(view):
            # Try before waiting: while an effect runs, each wait may cost a whole frame.
            count = self.socket.readinto(view[at:])
            if count is None:
                count = await self._stream.readinto(view[at:])
                self.turn_began_us = time.ticks_us()
            if count == 0:
                raise EOFError
            at += count or 0
        return view

    def read(self, size: int) -> "Awaitable[memoryview]":
        return self._fill(memoryview(bytearray(size)))

    async def write(self, data: "bytes | memoryview") -> None:
        self._stream.write(data)
        if self._stream.out_buf:
            await self._stream.drain()

    async def frame_size(self) -> int:
        marker, size = struct.unpack(">BH", await self.read(3))
        if marker != 1:
            raise ValueError("Bad indicator byte")
        if size > _MAX_GREETING_BYTES and not self.received:
            raise ValueError("Bad handshake packet len")
        return size

    async def write_frame(self, body: bytes) -> None:
        """One that is not encrypted, for the handshake."""
        await self.write(struct.pack(">BH", 1, len(body)) + body)

    async def receive(self) -> "tuple[int, list[memoryview], int]":
        """Return the next message's type, payload and payload size, once it is authenticated.

        A long payload comes in pieces. Of one that there is no room for, only the last are kept.
        """
        global _held_bytes
        size = await self.frame_size() - _TAG_BYTES
        if size < 4:
            raise ValueError("frame too short")
        cipher = Aead(self.receive_key, nonce(self.received))
        is_short = size <= _SHORT_BYTES
        wanted = _held_bytes + size - 4
        is_held = not is_short and wanted <= MAX_MESSAGE_BYTES and budget.has_room(wanted)
        held = size - 4 if is_held else 0
        step = size if is_short else _PIECE_BYTES
        pieces = []
        _held_bytes += held
        try:
            for at in range(0, size, step):
                piece = await self.read(min(step, size - at))
                cipher.decrypt(piece)
                if at == 0:
                    kind, payload_bytes = struct.unpack_from(">HH", piece)
                    piece = piece[4:]
                pieces.append(piece)
                if not held:
                    del pieces[:-2]
                await self.pace()
            tag = await self.read(_TAG_BYTES)
        finally:
            _held_bytes -= held
        if not cipher.verify(tag):
            raise ValueError("frame failed authentication")
        if payload_bytes != size - 4:
            raise ValueError("wrong message length")
        self.received += 1
        return kind, pieces, payload_bytes

    async def send(self, kind: int, *parts: "bytes | bytearray") -> None:
        """Send the parts as one message, through a buffer that a fragmented heap can still give."""
        size = 4
        for part in parts:
            size += len(part)
        buffer = memoryview(bytearray(3 + min(size, _PIECE_BYTES) + _TAG_BYTES))
        struct.pack_into(">BHHH", buffer, 0, 1, size + _TAG_BYTES, kind, size - 4)
        cipher = Aead(self.send_key, nonce(self._sent))
        self._sent += 1
        start = 0  # Only the first piece has the frame's header before it.
        end = 7
        for part in parts:
            rest = memoryview(part)
            while rest:
                count = min(len(rest), 3 + _PIECE_BYTES - end)
                buffer[end : end + count] = rest[:count]
                rest = rest[count:]
                end += count
                if end == 3 + _PIECE_BYTES:
                    cipher.encrypt(buffer[3:end])
                    await self.write(buffer[start:end])
                    await self.pace()
                    start = end = 3
        cipher.encrypt(buffer[3:end])
        buffer[end : end + _TAG_BYTES] = cipher.tag()
        await self.write(buffer[start : end + _TAG_BYTES])
        await self.pace()
