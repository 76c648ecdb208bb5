"""Tells the network of this board, by mDNS.

MicroPython's own responder holds port 5353 and knows only the hostname. So the board hears no
query for its service, and repeats the answer unasked.
"""

import socket
import struct

from micropython import const

from ws28xx_board import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board

_GROUP = "224.0.0.251"
_PORT = const(5353)
_UDP_HEADER_BYTES = const(8)
_AUTHORITATIVE_ANSWER = const(0x8400)
_A = const(1)
_PTR = const(12)
_TXT = const(16)
_SRV = const(33)
_SHARED = const(1)
_REPLACING = const(0x8001)
_LIFETIME_S = const(300)  # of several announcements, as Wi-Fi does not repeat a lost multicast


def _counted(words: "list[str]") -> bytes:
    return b"".join([bytes([len(word)]) + word.encode() for word in words])


def _name(dotted: str) -> bytes:
    return _counted((dotted + ".local.").split("."))


def _record(name: bytes, kind: int, scope: int, data: bytes) -> bytes:
    return name + struct.pack(">HHIH", kind, scope, _LIFETIME_S, len(data)) + data


def announce(board: "Board", address: str, api_port: int) -> None:
    service = _name("_ws28xx._tcp")
    instance = _counted([board.hostname]) + service
    host = _name(board.hostname)
    texts = _counted(["mac=" + board.mac.hex(), "version=" + VERSION])
    records = [
        _record(service, _PTR, _SHARED, instance),
        _record(instance, _SRV, _REPLACING, struct.pack(">3H", 0, 0, api_port) + host),
        _record(instance, _TXT, _REPLACING, texts),
        _record(host, _A, _REPLACING, bytes([int(part) for part in address.split(".")])),
    ]
    _send(struct.pack(">6H", 0, _AUTHORITATIVE_ANSWER, 0, len(records), 0, 0) + b"".join(records))


def _send(message: bytes) -> None:
    """Listeners may ignore other source ports, and only a raw socket can use one that is taken."""
    header = struct.pack(">4H", _PORT, _PORT, _UDP_HEADER_BYTES + len(message), 0)  # no checksum
    sock = socket.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_UDP)
    try:
        sock.setblocking(False)
        sock.sendto(header + message, (_GROUP, _PORT))
    finally:
        sock.close()
