"""With true memory, these wrap the host's sockets: each packet takes ESP-IDF's memory.

One that finds no room neither comes nor goes. The sizes were read from the official image.
"""

import errno
import select
import socket

from micropython import const

from . import memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TCP_BYTES = const(380)
_UDP_BYTES = const(272)
_SELECT_BYTES = const(96)
_PACKET_BYTES = const(1792)  # however little it carries
_SEGMENT_BYTES = const(1440)
_WINDOW_SEGMENTS = const(4)
_QUEUED_DATAGRAMS = const(6)  # CONFIG_LWIP_UDP_RECVMBOX_SIZE
_PEEK_AT_ONCE = const(0x42)  # MSG_PEEK and MSG_DONTWAIT


class _Socket:
    def __init__(self, raw: socket.socket, size: int) -> None:
        self._raw: Any = raw
        self._poll = select.poll()
        self._packets: list[int] = []
        self._block = memory.take(size)
        if not self._block:
            raw.close()
            raise OSError(errno.ENOBUFS)

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._raw, name)

    def close(self) -> None:
        self._raw.close()
        for block in self._packets + [self._block]:
            memory.give(block)

    def _take_packet(self) -> bool:
        if block := memory.take(_PACKET_BYTES):
            self._packets.append(block)
        return bool(block)

    def _host_events(self, wanted: int) -> int:
        self._poll.register(self._raw, wanted)
        for _, events in self._poll.ipoll(0):
            return events
        return 0

    def _events(self, wanted: int) -> int:
        raise NotImplementedError

    def poll(self, wanted: int) -> int:
        return self._events(wanted) if memory.has_room(_SELECT_BYTES) else -errno.EIO

    def _require_room(self) -> None:
        if not memory.has_room(_PACKET_BYTES):
            raise OSError(errno.EAGAIN)


class Stream(_Socket):
    def __init__(self, raw: socket.socket) -> None:
        super().__init__(raw, _TCP_BYTES)

    def _receive(self) -> bool:
        """Hold a packet for each unread segment. Give whether anything can arrive."""
        try:
            unread = len(self._raw.recv(_WINDOW_SEGMENTS * _SEGMENT_BYTES, _PEEK_AT_ONCE))
        except OSError:
            unread = 0
        count = (unread + _SEGMENT_BYTES - 1) // _SEGMENT_BYTES
        while len(self._packets) > count:
            memory.give(self._packets.pop())
        while len(self._packets) < count and self._take_packet():
            pass
        return bool(self._packets) or memory.has_room(_PACKET_BYTES)

    def _events(self, wanted: int) -> int:
        events = self._host_events(wanted)
        return events if events and self._receive() else 0

    def _read(self, method: "Any", *arguments: object) -> "Any":
        if not self._receive():
            return None
        result = memory.as_firmware(method, *arguments)
        self._receive()
        return result

    def accept(self) -> "Any":
        self._require_room()
        return self._raw.accept()

    def read(self, size: int) -> "Any":
        return self._read(self._raw.read, size)

    def readinto(self, buffer: "Any", size: int) -> "Any":
        return self._read(self._raw.readinto, buffer, size)

    def recv(self, size: int) -> "Any":
        if (data := self._read(self._raw.recv, size)) is None:
            raise OSError(errno.EAGAIN)
        return data

    def write(self, data: "Any", *extent: int) -> "Any":
        if not memory.has_room(_PACKET_BYTES):
            return None
        sent = self._raw.write(data, *extent)
        # Until they are acknowledged, which is at once here.
        for block in [memory.take(_PACKET_BYTES) for _ in range(0, sent or 0, _SEGMENT_BYTES)]:
            memory.give(block)
        return sent

    def send(self, data: "Any") -> "Any":
        if (sent := self.write(data)) is None:
            raise OSError(errno.EAGAIN)
        return sent


class Datagrams(_Socket):
    def __init__(self, raw: socket.socket) -> None:
        super().__init__(raw, _UDP_BYTES)
        self._queue: list[tuple[bytes, bytes]] = []
        self._blocking = True

    def setblocking(self, blocking: bool) -> None:
        self._blocking = blocking

    def _receive(self) -> None:
        while self._host_events(select.POLLIN) & select.POLLIN:
            datagram = self._raw.recvfrom(2048)
            if len(self._queue) < _QUEUED_DATAGRAMS and self._take_packet():
                self._queue.append(datagram)

    def _events(self, wanted: int) -> int:
        self._receive()
        return wanted & (select.POLLOUT | (select.POLLIN if self._queue else 0))

    def _next(self) -> "Any":
        self._receive()
        while self._blocking and not self._queue:
            self._poll.poll()
            self._receive()
        if not self._queue:
            return None, None
        memory.give(self._packets.pop(0))
        return self._queue.pop(0)

    def recvfrom(self, size: int) -> "Any":
        data, address = self._next()
        if data is None:
            raise OSError(errno.EAGAIN)
        return memory.as_firmware(bytes, memoryview(data)[:size]), address

    def recv(self, size: int) -> "Any":
        return self.recvfrom(size)[0]

    def readinto(self, buffer: "Any", size: int) -> "int | None":
        """As any stream's, it goes on until the buffer is full: into the next datagram too."""
        view, filled = memoryview(buffer), 0
        while filled < size:
            data = self._next()[0]
            if not data:
                return filled or (None if data is None else 0)
            count = min(len(data), size - filled)
            view[filled : filled + count] = data[:count]
            filled += count
        return filled

    def read(self, size: int) -> "Any":
        buffer = bytearray(size)
        count = self.readinto(buffer, size)
        return None if count is None else memory.as_firmware(bytes, buffer[:count])

    def sendto(self, data: "Any", address: "Any") -> "Any":
        self._require_room()
        return self._raw.sendto(data, address)
