"""`socket` with the ESP32's addresses and limits. The board's ports become the simulator's."""

import errno
import io
import select
import socket as _host
import sys
from socket import AF_INET, SO_REUSEADDR, SOCK_DGRAM, SOCK_STREAM, SOL_SOCKET

from micropython import const

from . import kinds, link, memory, radio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

IPPROTO_TCP = 6
IPPROTO_UDP = 17
TCP_NODELAY = 1

_MAX_SOCKETS = const(10)  # CONFIG_LWIP_MAX_SOCKETS
_ENFILE = const(23)
_STREAM_POLL = const(3)
_STREAM_CLOSE = const(4)
_STREAM_GET_FILENO = const(10)
_LINUX_SO_SNDBUF = const(7)
_LINUX_SO_RCVBUF = const(8)
_TCP_SEND_BYTES = const(5760)  # CONFIG_LWIP_TCP_SND_BUF_DEFAULT
# Linux doubles this and charges 2304 bytes for a full packet, so six fit, as in lwIP's queue.
_UDP_QUEUE_BYTES = const(6 * 2304 // 2)
# What lwIP takes from ESP-IDF: for a socket, for a packet on its way, and to poll.
_SOCKET_BYTES = const(340)
_PACKET_BYTES = const(1700)
_SELECT_BYTES = const(100)

host = ""
ports: "dict[int, int]" = {}
_open_sockets = 0


def getaddrinfo(name: str, port: int, family: int = 0, kind: int = 0) -> "list[Any]":
    return [(AF_INET, kind or SOCK_STREAM, 0, name, (name or "0.0.0.0", port))]


def _from_host(address: bytes) -> "tuple[str, int]":
    return ".".join(map(str, address[4:8])), address[2] << 8 | address[3]


def _to_host(name: str, port: int) -> "Any":
    return _host.getaddrinfo(name, port, AF_INET)[0][-1]


class _Starved:
    def read(self, *arguments: object) -> None:
        return None

    def recv(self, *arguments: object) -> None:
        raise OSError(errno.EAGAIN)

    readinto = write = read
    recvfrom = send = sendto = accept = recv


_STARVED = _Starved()


class socket(io.IOBase):
    _ended = False

    def __init__(
        self, family: int = AF_INET, kind: int = SOCK_STREAM, proto: int = 0, accepted: "Any" = None
    ) -> None:
        global _open_sockets
        if _open_sockets == _MAX_SOCKETS:
            if accepted:
                accepted.close()
            raise OSError(_ENFILE)
        self._block = memory.take(_SOCKET_BYTES)
        if not self._block:
            raise OSError(errno.ENOBUFS)
        self._raw = accepted or _host.socket(family, kind, proto)
        self._poll = select.poll() if memory.TRUE else None
        self._losses = radio.losses if accepted else None
        self._datagrams = kind == SOCK_DGRAM
        _open_sockets += 1
        if sys.platform == "linux" and kind == SOCK_DGRAM:
            self._raw.setsockopt(SOL_SOCKET, _LINUX_SO_RCVBUF, _UDP_QUEUE_BYTES)
        elif sys.platform == "linux":
            self._raw.setsockopt(SOL_SOCKET, _LINUX_SO_SNDBUF, _TCP_SEND_BYTES)

    def _linked(self) -> "Any":
        """Give the host's socket, once whatever the radio would have lost is lost."""
        reachable = radio.reachable()
        if self._datagrams:
            while not reachable and self._raw.read(1):  # one read drops one packet
                pass
        elif self._losses is not None and self._losses != radio.losses:
            raise OSError(errno.ECONNABORTED)
        return self._raw

    def _fed(self) -> "Any":
        """As `_linked`, but a packet that finds no buffer neither comes nor goes."""
        return self._linked() if memory.has_room(_PACKET_BYTES) else _STARVED

    def _note_end(self, result: "Any", size: int) -> "Any":
        """modsocket.c takes any empty read for the end, for good: an empty UDP packet too."""
        if size and result is not None and not result:
            self._ended = True
        return result

    def bind(self, address: "tuple[str, int]") -> None:
        self._raw.bind(_to_host(host, ports[address[1]]))

    def listen(self, backlog: int = 2) -> None:
        self._raw.listen(backlog)
        link.send(kinds.LISTENING)

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        accepted, address = self._fed().accept()
        try:
            if not radio.reachable():
                raise OSError(errno.EAGAIN)
            peer = _from_host(address)
            return socket(accepted=accepted), peer
        except Exception:
            accepted.close()
            raise

    def read(self, size: int = -1) -> "Any":
        if self._ended:
            return b""
        return self._note_end(memory.as_firmware(self._fed().read, size), size)

    def readinto(self, buffer: "Any", size: int = -1) -> "Any":
        size = len(buffer) if size < 0 else size
        return 0 if self._ended else self._note_end(self._fed().readinto(buffer, size), size)

    def recv(self, size: int) -> "Any":
        if self._ended:
            return b""
        return self._note_end(memory.as_firmware(self._fed().recv, size), size)

    def recvfrom(self, size: int) -> "tuple[bytes, tuple[str, int]]":
        if self._ended:
            return b"", ("0.0.0.0", 0)
        data, address = memory.as_firmware(self._fed().recvfrom, size)
        return self._note_end(data, size), _from_host(address)

    def write(self, data: "Any", first: int = -1, second: int = -1) -> "Any":
        raw = self._fed()
        if first < 0:
            return raw.write(data)
        return raw.write(data, first) if second < 0 else raw.write(data, first, second)

    def send(self, data: "Any") -> "Any":
        return self._fed().send(data)

    def sendto(self, data: "Any", address: "tuple[str, int]") -> "Any":
        return self._fed().sendto(data, _to_host(*address))

    def setsockopt(self, level: int, option: int, value: int) -> None:
        if (level, option) in ((SOL_SOCKET, SO_REUSEADDR), (IPPROTO_TCP, TCP_NODELAY)):
            self._raw.setsockopt(level, option, value)
        else:
            print("Warning: lwip.setsockopt() option not implemented")

    def setblocking(self, blocking: bool) -> None:
        self._raw.setblocking(blocking)

    def settimeout(self, timeout_s: "float | None") -> None:
        self._raw.settimeout(timeout_s)

    def close(self) -> None:
        global _open_sockets
        if self._raw.fileno() >= 0:
            self._raw.close()
            _open_sockets -= 1
            memory.give(self._block)

    def _ready(self, poll: "Any", wanted: int) -> int:
        if not memory.has_room(_SELECT_BYTES):
            return -errno.EIO
        if memory.has_room(_PACKET_BYTES):
            poll.register(self._raw, wanted)
            for _, events in poll.ipoll(0):
                return events
        return 0

    def ioctl(self, request: int, argument: int) -> "Any":
        if request == _STREAM_GET_FILENO:
            return self._raw.fileno()
        if request == _STREAM_POLL and self._poll:
            return self._ready(self._poll, argument)
        if request == _STREAM_CLOSE:
            self.close()
            return 0
        return -errno.EINVAL
