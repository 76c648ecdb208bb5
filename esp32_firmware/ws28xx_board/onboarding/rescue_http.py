"""As much of an HTTP server as one form needs. It never waits, and keeps little of a request."""

import socket
import time

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_PORT = const(80)
_MOST_VISITORS = const(3)  # Browsers open connections that they may never use.
_VISIT_MS = const(10_000)
_PIECE_BYTES = const(256)
_LINE_BYTES = const(200)  # The rest of a longer line is of no interest.
_BODY_BYTES = const(512)
_PIECES_A_TURN = const(8)


class Visit:
    """One connection, with one request."""

    method = path = host = origin = b""
    body: "bytes | None" = None  # until the headers have ended
    _length = 0
    _unsent: "list[bytes] | None" = None

    def __init__(self, sock: socket.socket) -> None:
        self.socket = sock
        self._line = b""
        self._ends_ms = time.ticks_add(time.ticks_ms(), _VISIT_MS)

    def go_on(self, respond: "Callable[[Visit], list[bytes]]") -> bool:
        """Return whether there is more to do."""
        for _ in range(_PIECES_A_TURN):
            if self._unsent is None and (piece := self.socket.read(_PIECE_BYTES)) is not None:
                if not piece:
                    return False
                self._take(piece)
                if self.body is not None and len(self.body) >= self._length:
                    self._unsent = respond(self)
        while self._unsent and (count := self.socket.write(self._unsent[0])):
            if rest := self._unsent.pop(0)[count:]:
                self._unsent.insert(0, rest)
        return self._unsent != [] and time.ticks_diff(self._ends_ms, time.ticks_ms()) > 0

    def _take(self, piece: bytes) -> None:
        while self.body is None and piece:
            text, ended, piece = piece.partition(b"\n")
            self._line = (self._line + text)[:_LINE_BYTES]
            if ended:
                self._read_line(self._line.strip())
                self._line = b""
        if self.body is not None:
            self.body += piece

    def _read_line(self, line: bytes) -> None:
        name, _, value = line.lower().partition(b":")
        if not self.method:
            self.method, self.path = line.split()[:2]
        elif not line:
            self.body = b""
        elif name == b"host":
            self.host = value.strip()
        elif name == b"origin":
            self.origin = value.strip()
        elif name == b"content-length":
            self._length = min(int(value), _BODY_BYTES)


class WebServer:
    def __init__(self, address: str) -> None:
        self._visits: list[Visit] = []
        self.socket = socket.socket()
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.socket.bind((address, _PORT))
        self.socket.listen(_MOST_VISITORS)
        self.socket.setblocking(False)

    def poll(self, respond: "Callable[[Visit], list[bytes]]") -> None:
        for visit in self._visits[:]:
            try:
                going = visit.go_on(respond)
            except (OSError, ValueError):  # It has left, or does not speak HTTP.
                going = False
            if not going:
                self._end(visit)
        try:
            sock = self.socket.accept()[0]
        except OSError:
            return
        sock.setblocking(False)
        self._visits.append(Visit(sock))
        if len(self._visits) > _MOST_VISITORS:
            self._end(self._visits[0])

    def close(self) -> None:
        while self._visits:
            self._end(self._visits[0])
        self.socket.close()

    def _end(self, visit: Visit) -> None:
        self._visits.remove(visit)
        visit.socket.close()


def form_fields(body: bytes) -> "dict[str, str]":
    """Raise ValueError for anything but a form in UTF-8."""
    fields = {}
    for pair in body.replace(b"+", b" ").split(b"&"):
        name, _, value = pair.partition(b"=")
        first, *escaped = value.split(b"%")
        value = first + b"".join(bytes.fromhex(str(it[:2], "utf-8")) + it[2:] for it in escaped)
        fields[str(name, "utf-8")] = str(value, "utf-8")
    return fields
