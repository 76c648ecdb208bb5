"""The rescue network's DNS. Every name is the board, which makes a phone offer its page."""

import socket
import struct

from micropython import const

_PORT = const(53)
_HEADER_BYTES = const(12)
_LONGEST_BYTES = const(512)
_QUERIES_A_TURN = const(6)
_TYPE_A = const(1)
_CLASS_IN = const(1)
_ANSWER_OR_OPCODE = const(0xF8)  # None of these bits is set in a plain question.
_AUTHORITATIVE_ANSWER = const(0x8400)
_NAME_AS_ASKED = const(0xC00C)
_LIFETIME_S = const(0)  # The phone must not take these answers back to its own network.


class NameServer:
    def __init__(self, address: str) -> None:
        self._address = address
        self._open()

    def _open(self) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        self._socket.bind((self._address, _PORT))

    def close(self) -> None:
        self._socket.close()

    def poll(self) -> None:
        try:
            for _ in range(_QUERIES_A_TURN):
                query, asker = self._socket.recvfrom(_LONGEST_BYTES)
                if not query:  # The port takes an empty packet for the socket's end.
                    self.close()
                    self._open()
                elif answer := self._answer(query):
                    self._socket.sendto(answer, asker)
        except OSError:
            pass  # Nobody else has asked, or the asker will again.

    def _answer(self, query: bytes) -> "bytes | None":
        end = query.find(b"\0", _HEADER_BYTES) + 5  # of the name, its type and its class
        if not _HEADER_BYTES < end <= len(query) or query[2] & _ANSWER_OR_OPCODE:
            return None
        record = b""
        if struct.unpack_from(">HH", query, end - 4) == (_TYPE_A, _CLASS_IN):
            record = struct.pack(">HHHIH", _NAME_AS_ASKED, _TYPE_A, _CLASS_IN, _LIFETIME_S, 4)
            record += bytes([int(part) for part in self._address.split(".")])
        flags = _AUTHORITATIVE_ANSWER | (query[2] & 1) << 8  # "recursion desired" is echoed
        header = struct.pack(">2s5H", query, flags, 1, 1 if record else 0, 0, 0)
        return header + query[_HEADER_BYTES:end] + record
