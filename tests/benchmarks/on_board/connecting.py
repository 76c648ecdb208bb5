"""Runs the whole firmware while one client connects, and times the pauses between its ticks.

The client's requests are in client.json. Each arrives one round trip after the board has answered
the one before.
"""

import binascii
import errno
import io
import json
import sys
import time

import c3
from counter import retired, since

from ws28xx_board.board import Board

_ROUND_TRIP_MS = 10
_CONNECT_AFTER_MS = 1000
_POLL, _READABLE, _WRITABLE = 3, 1, 4


class Socket(io.IOBase):
    """The listener, and then the one connection too."""

    def __init__(self, *_, requests=None):
        self.requests = requests
        self.unread = b""
        self.due_ms = time.ticks_add(time.ticks_ms(), 0 if requests else _CONNECT_AFTER_MS)

    bind = close = listen = setblocking = setsockopt = c3.Inert.__init__

    def _due(self):
        return self.due_ms is not None and time.ticks_diff(time.ticks_ms(), self.due_ms) >= 0

    def ioctl(self, request, wanted):
        return wanted & (_WRITABLE | _READABLE * self._due()) if request == _POLL else 0

    def accept(self):
        if not self._due():
            raise OSError(errno.EAGAIN)
        self.due_ms = None
        watch.begin()
        return Socket(requests=_requests), None

    def readinto(self, buffer):
        if not buffer:
            return 0
        if not self.unread:
            if not self.requests:
                watch.finish()
            if self.due_ms is None:
                self.due_ms = time.ticks_add(time.ticks_ms(), _ROUND_TRIP_MS)
                watch.answered()
            if not self._due():
                return None
            self.unread, self.due_ms = self.requests.pop(0), None
        count = min(len(buffer), len(self.unread))
        buffer[:count], self.unread = self.unread[:count], self.unread[count:]
        return count

    def write(self, data):
        watch.written.write(data)
        return len(data)


class socket:
    SOL_SOCKET = SO_REUSEADDR = 0
    socket = Socket

    @staticmethod
    def getaddrinfo(host, port):
        return [[None]]


class Watch:
    """Notes, for each request, the most instructions that ran between two ticks."""

    def __init__(self):
        self.stalls = [0]
        self.tick_ended = self.began_ms = 0
        self.written = io.BytesIO(8000)

    def begin(self):
        self.stalls = [0]
        self.began_ms = time.ticks_ms()
        self.first_frame = c3.frames

    def answered(self):
        self.note()
        self.stalls.append(0)

    def note(self):
        self.stalls[-1] = max(self.stalls[-1], since(self.tick_ended))

    def finish(self):
        self.note()
        took_ms = time.ticks_diff(time.ticks_ms(), self.began_ms)
        print(json.dumps([self.stalls, took_ms, c3.frames - self.first_frame]))
        self.written.seek(0)
        while piece := self.written.read(256):
            print(binascii.hexlify(piece).decode())
        raise KeyboardInterrupt


class WatchedBoard(Board):
    def __init__(self):
        super().__init__()
        self.command({"light": self.lights[0].id, "on": True, "effect": "Rainbow"})
        self.save_now()

    def tick(self):
        watch.note()
        wait_ms = super().tick()
        watch.tick_ended = retired()
        return wait_ms


def measure():
    sys.modules["socket"] = socket
    from ws28xx_board import app

    app.Board = WatchedBoard
    try:  # noqa: SIM105 (there is no contextlib)
        app.main()
    except KeyboardInterrupt:
        pass


with open("client.json") as file:  # noqa: PTH123
    _requests = [binascii.unhexlify(request) for request in json.load(file)]
watch = Watch()
