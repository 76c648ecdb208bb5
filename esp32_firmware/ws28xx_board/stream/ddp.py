"""Shows DDP, the pixel stream of LedFx, xLights and Hyperion, on the strips joined in order."""

import select
import socket
import time

from micropython import const

from ws28xx_board.stream.feed import Feed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.light.state import Light
    from ws28xx_board.stream.untyped import Guess

PORT = 4048

_SILENCE_MS = const(2500)
_UNPUSHED_MS = const(25)
_QUEUE_PACKETS = const(6)  # lwIP drops any more
_IDLE_POLL_MS = const(20)
_POLL_MS = const(2)
# A flood is read in helpings, so that commands and frames get their turn.
_PACKETS_A_POLL = const(48)

_PACKET_BYTES = const(1500)
_HEADER_BYTES = const(10)
_VERSION_1 = const(0x40)
_TIMECODE = const(0x10)
_NOT_PIXELS = const(0x0E)  # storage, reply and query
_PUSH = const(0x01)
_RGBW = const(0x1B)
_RGB = const(0x0B)
_UNTYPED = const(0x01)  # and 0. It stands for the channels that each strip has.
_DISPLAYS = (1, 255)


class Receiver:
    """A stream lasts from its first pixels until its sender pauses."""

    _kind = 0  # of the stream's pixels; 0 until that is known
    _guess: "Guess | None" = None
    _pushes = False  # this sender says when a frame is whole
    _unshown = False
    _dismissed = False  # a user ended this stream, and its sender has not paused since
    _crowded = False  # this sender has filled lwIP's queue, so a push may be lost
    _heard_ms = 0

    def __init__(self, board: "Board") -> None:
        self._board = board
        self._feeds: list[Feed] = []  # for as long as a stream lasts
        from ws28xx_board.pixels import layout

        self._curve = layout.gamma_curve(1)  # senders apply their own
        self._open()

    def _open(self) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._poller = select.poll()
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            self._socket.bind(socket.getaddrinfo("0.0.0.0", PORT)[0][-1])
            self._socket.setblocking(False)
            self._poller.register(self._socket, select.POLLIN)
        except OSError:
            self._socket.close()
            raise

    def _read(self) -> "bytes | None":
        """readinto would run on into the next packet, and recv allocates even for none."""
        for _ in self._poller.ipoll(0):
            packet = self._socket.recv(_PACKET_BYTES)
            if not packet:
                # An ESP32 takes an empty packet for the end of the stream, for good.
                self._socket.close()
                self._open()
            return packet
        return None

    def poll(self) -> int:
        """Take what has arrived, and say in how many ms to call again."""
        now = time.ticks_ms()
        try:
            if not self._drain(now):
                return 0
        except (OSError, MemoryError):
            pass  # That packet is lost, and the lights go on.
        if not self._feeds and not self._dismissed:
            return _IDLE_POLL_MS
        silent_ms = time.ticks_diff(now, self._heard_ms)
        if silent_ms >= _SILENCE_MS:
            self._dismissed = False
            self.stop()
        elif self._unshown and silent_ms >= _UNPUSHED_MS and (self._crowded or not self._pushes):
            if self._guess and self._guess.held:
                self._guess.decide()
                self._follow(self._guess)
            self._show()
        for feed in self._feeds:
            if feed.taken and time.ticks_diff(now, feed.heard_ms) >= _SILENCE_MS:
                feed.release(feed.taken)
                self._announce()
        # Any wait lasts to the chip's next 10 ms tick, in which such a sender overfills the queue.
        return 0 if self._crowded else _POLL_MS

    def _drain(self, now: int) -> bool:
        """Take one helping of packets, and say whether that was all of them."""
        for count in range(_PACKETS_A_POLL):
            packet = self._read()
            if packet is None:
                self._crowded = self._crowded or (count >= _QUEUE_PACKETS and self._kind > 0)
                return True
            if len(packet) >= _HEADER_BYTES:
                self._take(packet, now)
        return False

    def _take(self, packet: bytes, now: int) -> None:
        flags, kind = packet[0], packet[2] or _UNTYPED
        count = packet[8] << 8 | packet[9]
        if len(packet) < _data_at(packet) + count or flags & (0xC0 | _NOT_PIXELS) != _VERSION_1:
            return
        if packet[3] not in _DISPLAYS or packet[4]:
            return
        if not (kind in (_RGB, _RGBW, _UNTYPED) if count else self._feeds):
            return
        self._heard_ms = now
        if self._dismissed:
            return
        if not self._feeds:
            self._begin()
        guess = self._guess
        if guess and (kind == _UNTYPED if count else guess.held):
            guess.hear(packet, _offset(packet), count, bool(flags & _PUSH))
            if guess.is_rgb is None:
                self._unshown = True
                return
            self._follow(guess)
        elif count:
            self._expect(kind)
        if count:
            self._store(packet)
        if flags & _PUSH:
            self._pushes = True
            self._show()

    def end(self, light: "Light | None" = None) -> None:
        """Give that light or all of them back now, until the stream's sender pauses."""
        if not light:
            self._dismissed = self._dismissed or bool(self._feeds)
            self.stop()
            return
        for feed in self._feeds:
            if feed.strip is light.strip:
                feed.dismiss(light.strip.zones_of(light))
        self._announce()

    def stop(self) -> None:
        for feed in self._feeds:
            feed.release(feed.taken)
        self._feeds, self._guess, self._kind = [], None, 0
        self._pushes = self._unshown = self._crowded = False
        self._announce()

    def close(self) -> None:
        self.stop()
        self._socket.close()

    def _begin(self) -> None:
        strips = [it.strip for it in self._board.drivers if it.strip.base.takes_streams]
        self._feeds = [Feed(strip, self._curve) for strip in strips]
        if any(feed.own_channels == 4 for feed in self._feeds):
            from ws28xx_board.stream.untyped import Guess

            self._guess = Guess(self._feeds)

    def _follow(self, guess: "Guess") -> None:
        self._expect(_RGB if guess.is_rgb else _UNTYPED)
        while guess.held:
            self._store(guess.held.pop(0))

    def _expect(self, kind: int) -> None:
        if kind != self._kind:
            self._kind = kind
            self._unshown = False
            for feed in self._feeds:
                feed.expect(4 if kind == _RGBW else 3 if kind == _RGB else feed.own_channels)

    def _store(self, packet: bytes) -> None:
        count, offset = packet[8] << 8 | packet[9], _offset(packet)
        if not offset and self._unshown:  # The frame before had no push, or lost it.
            self._show()
        self._unshown = True
        for feed in self._feeds:
            size = feed.strip.base.length * feed.channels
            if -count < offset < size:
                feed.heard_ms = self._heard_ms
                feed.store(packet, _data_at(packet), count, offset)
            offset -= size

    def _show(self) -> None:
        self._unshown = False
        for feed in self._feeds:
            feed.show()
        self._announce()

    def _announce(self) -> None:
        streaming = False
        for feed in self._feeds:
            streaming = streaming or feed.strip.streaming
        if streaming != self._board.streaming:
            self._board.streaming = streaming
            self._board.announce(None)


def _data_at(packet: bytes) -> int:
    return _HEADER_BYTES + (4 if packet[0] & _TIMECODE else 0)


def _offset(packet: bytes) -> int:
    return packet[5] << 16 | packet[6] << 8 | packet[7]
