"""`socket` with the ESP32's addresses and limits. The board's ports become the simulator's."""

import errno
import io
import socket as _host
import sys
from socket import AF_INET, SO_REUSEADDR, SOCK_DGRAM, SOCK_RAW, SOCK_STREAM, SOL_SOCKET

from micropython import const

from . import kinds, link, lwip, memory, radio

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
_HOTSPOT_PORTS = (53, 80)
_MDNS_GROUP = "224.0.0.251"

host = ""
ports: "dict[int, int]" = {}
_open_sockets = 0


def getaddrinfo(name: str, port: int, family: int = 0, kind: int = 0) -> "list[Any]":
    return [(AF_INET, kind or SOCK_STREAM, 0, name, (name or "0.0.0.0", port))]


def _from_host(address: bytes) -> "tuple[str, int]":
    return ".".join(map(str, address[4:8])), address[2] << 8 | address[3]


def _to_host(name: str, port: int) -> "Any":
    return _host.getaddrinfo(name, port, AF_INET)[0][-1]


class socket(io.IOBase):
    _ended = _on_hotspot = False

    def __init__(
        self, family: int = AF_INET, kind: int = SOCK_STREAM, proto: int = 0, accepted: "Any" = None
    ) -> None:
        global _open_sockets
        if _open_sockets == _MAX_SOCKETS:
            if accepted:
                accepted.close()
            raise OSError(_ENFILE)
        self._own_headers = (kind, proto) == (SOCK_RAW, IPPROTO_UDP)
        kind = SOCK_DGRAM if self._own_headers else kind
        self._raw: Any = accepted or _host.socket(family, kind, proto)
        if memory.TRUE:
            self._raw = (lwip.Datagrams if kind == SOCK_DGRAM else lwip.Stream)(self._raw)
        self._losses = radio.losses if accepted else None
        self._datagrams = kind == SOCK_DGRAM
        _open_sockets += 1
        if sys.platform == "linux" and kind != SOCK_DGRAM:
            self._raw.setsockopt(SOL_SOCKET, _LINUX_SO_SNDBUF, _TCP_SEND_BYTES)
        elif sys.platform == "linux" and not memory.TRUE:
            self._raw.setsockopt(SOL_SOCKET, _LINUX_SO_RCVBUF, _UDP_QUEUE_BYTES)

    def _reachable(self) -> bool:
        return radio.hotspot_up if self._on_hotspot else radio.reachable()

    def _linked(self) -> "Any":
        """Give the host's socket, once whatever the radio would have lost is lost."""
        reachable = self._reachable()
        if self._datagrams:
            while not reachable and self._raw.read(1):  # one read drops one packet
                pass
        elif self._losses is not None and (
            not reachable if self._on_hotspot else self._losses != radio.losses
        ):
            raise OSError(errno.ECONNABORTED)
        return self._raw

    def _note_end(self, result: "Any", size: int) -> "Any":
        """modsocket.c takes any empty read for the end, for good: an empty UDP packet too."""
        if size and result is not None and not result:
            self._ended = True
        return result

    def bind(self, address: "tuple[str, int]") -> None:
        self._on_hotspot = address[1] in _HOTSPOT_PORTS
        self._raw.bind(_to_host(host, ports[address[1]]))

    def listen(self, backlog: int = 2) -> None:
        self._raw.listen(backlog)
        if not self._on_hotspot:
            radio.charge_unless_used()
            link.send(kinds.LISTENING)

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        accepted, address = self._raw.accept()
        try:
            if not self._reachable():
                raise OSError(errno.EAGAIN)
            peer = _from_host(address)
            connection = socket(accepted=accepted)
            connection._on_hotspot = self._on_hotspot
            return connection, peer
        except Exception:
            accepted.close()
            raise

    def read(self, size: int = -1) -> "Any":
        return b"" if self._ended else self._note_end(self._linked().read(size), size)

    def readinto(self, buffer: "Any", size: int = -1) -> "Any":
        size = len(buffer) if size < 0 else size
        return 0 if self._ended else self._note_end(self._linked().readinto(buffer, size), size)

    def recv(self, size: int) -> "Any":
        return b"" if self._ended else self._note_end(self._linked().recv(size), size)

    def recvfrom(self, size: int) -> "tuple[bytes, tuple[str, int]]":
        if self._ended:
            return b"", ("0.0.0.0", 0)
        data, address = self._linked().recvfrom(size)
        return self._note_end(data, size), _from_host(address)

    def write(self, data: "Any", first: int = -1, second: int = -1) -> "Any":
        raw = self._linked()
        if first < 0:
            return raw.write(data)
        return raw.write(data, first) if second < 0 else raw.write(data, first, second)

    def send(self, data: "Any") -> "Any":
        return self._linked().send(data)

    def sendto(self, data: "Any", address: "tuple[str, int]") -> "Any":
        if not self._own_headers:
            return self._linked().sendto(data, _to_host(*address))
        if address[0] != _MDNS_GROUP or not radio.reachable():
            raise OSError(errno.EHOSTUNREACH)
        link.send(kinds.RAW_UDP, len(data))
        link.write(data, len(data))
        return len(data)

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

    def ioctl(self, request: int, argument: int) -> "Any":
        if request == _STREAM_GET_FILENO:
            return self._raw.fileno()
        if request == _STREAM_POLL and memory.TRUE:
            memory.skip_if_hurried()
            return self._raw.poll(argument)
        if request == _STREAM_CLOSE:
            self.close()
            return 0
        return -errno.EINVAL
