"""Starts the whole firmware from main.py, and plays one client's visit to it.

steps.txt has a line for each step: the ms that it lasts after the board's last answer, 1 to
profile it, and the request in hex. A line of figures is printed for each.
"""

import binascii
import errno
import io
import sys
import time

import c3
import flash
import stalls

_POLL, _READABLE, _WRITABLE = 3, 1, 4


class Client:
    def __init__(self):
        # Read line by line, or the steps would take heap that a board has free.
        self.steps = open("steps.txt")  # noqa: PTH123, SIM115
        self.unread = None  # until the first step

    def begin(self):
        line = self.steps.readline()
        if not line:
            stalls.print_record()
            raise SystemExit
        lasts_ms, profiled, request = line.split(",")
        self.lasts_ms = int(lasts_ms)
        self.unread = binascii.unhexlify(request.strip())
        self.began_ms = self.answered_ms = time.ticks_ms()
        self.frames, self.writes = c3.frames, flash.writes()
        self.answered_frames = c3.frames
        stalls.take(int(profiled))

    def end(self):
        stall = stalls.take(0)
        took_ms = time.ticks_diff(self.answered_ms, self.began_ms)
        frames = self.answered_frames - self.frames
        print("step", stall, took_ms, frames, flash.writes() - self.writes, sep="\t")

    def has_request(self):
        """Call when the board wants to read, and so is done with the request before."""
        if self.unread is None:
            self.begin()
        elif not self.unread and time.ticks_diff(time.ticks_ms(), self.answered_ms) > self.lasts_ms:
            self.end()
            self.begin()
        return bool(self.unread)


class Socket(io.IOBase):
    """The listener, and the one connection too. Any other socket stays silent."""

    def __init__(self, *_, connected=False):
        self.connected = connected
        self.listening = False

    bind = close = sendto = setblocking = setsockopt = c3.Inert.__init__

    def listen(self, backlog):
        self.listening = True

    def _readable(self):
        return (self.connected or self.listening) and client.has_request()

    def ioctl(self, request, wanted):
        if request != _POLL:
            return 0
        return wanted & _WRITABLE | bool(wanted & _READABLE and self._readable())

    def accept(self):
        if not self._readable():
            raise OSError(errno.EAGAIN)
        self.listening = False
        return Socket(connected=True), ("127.0.0.1", 1)

    def readinto(self, buffer):
        if not buffer:
            return 0
        if not self._readable():
            return None
        count = min(len(buffer), len(client.unread))
        buffer[:count], client.unread = client.unread[:count], client.unread[count:]
        return count

    def write(self, data):
        stalls.record(data)
        client.answered_ms, client.answered_frames = time.ticks_ms(), c3.frames
        return len(data)


class socket:
    AF_INET = SOCK_DGRAM = SOCK_STREAM = SOL_SOCKET = SO_REUSEADDR = 0
    socket = Socket

    @staticmethod
    def getaddrinfo(host, port):
        return [[None]]


client = Client()
sys.modules["socket"] = socket
try:  # noqa: SIM105 (there is no contextlib)
    execfile("main.py", {"__name__": "__main__"})  # noqa: F821
except SystemExit:
    pass
