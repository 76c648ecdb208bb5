"""Shows DDP, the pixel stream of LedFx, xLights and Hyperion, on the strips joined in order."""

import select
import socket
import time

from micropython import const

from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.light.strip import Strip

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
_RGB = (0x0B, 0x00, 0x01)
_DISPLAYS = (1, 255)


class Receiver:
    """Packets gather in each strip's spare picture, and a whole frame is copied to its picture."""

    _channels = 0  # of the stream's pixels; 0 while there is none
    _pushes = False  # this sender says when a frame is whole
    _unshown = False
    _dismissed = False  # a user ended this stream, and its sender has not paused since
    _crowded = False  # this sender has filled lwIP's queue, so a push may be lost
    _heard_ms = 0

    def __init__(self, board: "Board") -> None:
        self._board = board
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
        if not self._channels and not self._dismissed:
            return _IDLE_POLL_MS
        silent_ms = time.ticks_diff(now, self._heard_ms)
        if silent_ms >= _SILENCE_MS:
            self._dismissed = False
            self.stop()
        elif self._unshown and silent_ms >= _UNPUSHED_MS and (self._crowded or not self._pushes):
            self._show()
        # Any wait lasts to the chip's next 10 ms tick, in which such a sender overfills the queue.
        return 0 if self._crowded else _POLL_MS

    def _drain(self, now: int) -> bool:
        """Take one helping of packets, and say whether that was all of them."""
        for count in range(_PACKETS_A_POLL):
            packet = self._read()
            if packet is None:
                self._crowded = self._crowded or (count >= _QUEUE_PACKETS and self._channels > 0)
                return True
            if len(packet) >= _HEADER_BYTES:
                self._take(packet, now)
        return False

    def _take(self, packet: bytes, now: int) -> None:
        flags = packet[0]
        at = _HEADER_BYTES + (4 if flags & _TIMECODE else 0)
        count = packet[8] << 8 | packet[9]
        if len(packet) < at + count or flags & (0xC0 | _NOT_PIXELS) != _VERSION_1:
            return
        if packet[3] not in _DISPLAYS or packet[4]:
            return
        channels = 4 if packet[2] == _RGBW else 3 if packet[2] in _RGB else 0
        if (count and not channels) or not (count or self._channels):
            return
        self._heard_ms = now
        if self._dismissed:
            return
        if count:
            offset = packet[5] << 16 | packet[6] << 8 | packet[7]
            if channels != self._channels:
                self._begin(channels)
            elif not offset and self._unshown:  # The frame before had no push, or lost it.
                self._show()
            self._store(packet, at, count, offset)
        if flags & _PUSH:
            self._pushes = True
            self._show()

    def end(self) -> None:
        """Give the lights back now, and ignore this stream until its sender pauses."""
        self._dismissed = self._dismissed or self._channels > 0
        self.stop()

    def stop(self) -> None:
        self._channels = 0
        self._pushes = self._unshown = False
        self._crowded = False
        for driver in self._board.drivers:
            driver.strip.spare_is_lent = False
        if self._board.streaming:
            for driver in self._board.drivers:
                driver.strip.streaming = None
                driver.strip.changed = True
            self._board.streaming = False
            self._board.announce(None)

    def close(self) -> None:
        self.stop()
        self._socket.close()

    def _begin(self, channels: int) -> None:
        for driver in self._board.drivers:
            strip = driver.strip
            strip.spare_is_lent = True
            pictures.fill(strip.spare, 0, len(strip.spare), 0)
            for zone in strip.zones:
                zone.outgoing = False
        self._channels = channels
        self._unshown = False

    def _store(self, packet: bytes, at: int, count: int, offset: int) -> None:
        self._unshown = True
        for driver in self._board.drivers:
            pixels = driver.strip.spare
            room = driver.strip.base.length * self._channels - offset
            if room <= 0:
                offset = -room
                continue
            taken = min(room, count)
            pictures.unpack(pixels, packet, at, taken, offset, self._channels)
            offset = 0
            at += taken
            count -= taken
            if not count:
                return

    def _show(self) -> None:
        self._unshown = False
        board = self._board
        for driver in board.drivers:
            strip = driver.strip
            self._draw(strip, 0, strip.base.length)
            strip.streaming = strip.streaming or (
                self._curve,
                strip.response.levels(255),
                self._draw,
            )
            strip.changed = True
        if not board.streaming:
            board.streaming = True
            board.announce(None)

    def _draw(self, strip: "Strip", first: int, end: int) -> None:
        pixels = strip.spare
        if self._channels == 4 and not strip.frame.white_die:
            pictures.mix_in_white(strip.picture, first, end, pixels)
        else:
            pictures.copy(strip.picture, first, end, pixels)
