"""Improv over the serial port, by which the installer page gives an unclaimed board its network.

A packet is the header, a kind, a length, the data, and the sum of all those bytes.
"""

import asyncio
import select
import sys

from micropython import const

from ws28xx_board import VERSION
from ws28xx_board.errors import Refusal
from ws28xx_board.onboarding import networks
from ws28xx_board.system import wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    import network

    from ws28xx_board.board import Board

_HEADER = b"IMPROV\x01"
_KIND_AT = const(7)
_DATA_AT = const(9)
_STATE = const(1)
_ERROR = const(2)
_REQUEST = const(3)
_RESULT = const(4)

_READY = const(2)
_JOINING = const(3)
_JOINED = const(4)

_NO_ERROR = const(0)
_BAD_PACKET = const(1)
_UNKNOWN_COMMAND = const(2)
_CANNOT_JOIN = const(3)

_SET_NETWORK = const(1)
_GET_STATE = const(2)
_GET_INFO = const(3)
_GET_NETWORKS = const(4)

_POLL_MS = const(50)  # The port keeps 260 bytes, which is two of the longest requests.
_PATIENT_POLLS = const(10)  # A sender that stops halfway must not spoil the next packet.


class Improv:
    def __init__(
        self, board: "Board", station: "network.WLAN", on_joined: "Callable[[], None]"
    ) -> None:
        self._board = board
        self._station = station
        self._on_joined = on_joined

    async def serve(self) -> None:
        """Until the board is claimed. The launcher has switched Ctrl-C off: each request has it."""
        port = select.poll()
        port.register(sys.stdin, select.POLLIN)
        packet, quiet_polls = b"", 0
        while self._board.claim:
            quiet_polls += 1
            while port.poll(0) and (byte := sys.stdin.buffer.read(1)):
                packet, quiet_polls = packet + byte, 0
                if not _HEADER.startswith(packet[:_KIND_AT]):
                    packet = byte if _HEADER.startswith(byte) else b""
                elif len(packet) > _DATA_AT and len(packet) > _DATA_AT + packet[_DATA_AT - 1]:
                    await self._take(packet)
                    packet = b""
            if quiet_polls > _PATIENT_POLLS:
                packet = b""
            await asyncio.sleep_ms(_POLL_MS)

    async def _take(self, packet: bytes) -> None:
        request = packet[_DATA_AT:-1]
        if packet[_KIND_AT] != _REQUEST or not self._board.claim:
            return
        is_whole = len(request) >= 2 and request[1] == len(request) - 2
        if not is_whole or sum(packet[:-1]) & 255 != packet[-1]:
            _send(_ERROR, bytes([_BAD_PACKET]))
        elif request[0] == _GET_STATE:
            self._send_state(_GET_STATE)
        elif request[0] == _GET_INFO:
            chip = self._board.soc.upper().replace("ESP32", "ESP32-").rstrip("-")
            _answer(_GET_INFO, "ws28xx", VERSION, chip, self._board.hostname)
        elif request[0] in (_GET_NETWORKS, _SET_NETWORK):
            wifi.lent = True
            try:
                await (self._list() if request[0] == _GET_NETWORKS else self._join(request[2:]))
            finally:
                wifi.lent = False
        else:
            _send(_ERROR, bytes([_UNKNOWN_COMMAND]))

    def _send_state(self, command: int) -> None:
        is_joined = self._station.isconnected()
        _send(_STATE, bytes([_JOINED if is_joined else _READY]))
        if is_joined:
            _answer(command)  # Here would be the address of the board's own web page.

    async def _list(self) -> None:
        if not self._station.isconnected():
            await networks.leave(self._station)
        for ssid, rssi_dbm, is_locked in networks.nearby(self._station):
            _answer(_GET_NETWORKS, ssid, str(rssi_dbm), "YES" if is_locked else "NO")
        _answer(_GET_NETWORKS)

    async def _join(self, data: bytes) -> None:
        """`data` is a name and a password, each after its length."""
        middle = 1 + data[0] if data else 0
        if middle >= len(data) or data[middle] != len(data) - middle - 1:
            _send(_ERROR, bytes([_BAD_PACKET]))
            return
        _send(_ERROR, bytes([_NO_ERROR]))
        _send(_STATE, bytes([_JOINING]))
        try:
            ssid, password = data[1:middle].decode(), data[middle + 1 :].decode()
            wanted = networks.checked({"ssid": ssid, "password": password})
        except (Refusal, UnicodeError):
            wanted = None
        if wanted and await networks.move(self._board, self._station, wanted) == networks.JOINED:
            self._on_joined()
            self._send_state(_SET_NETWORK)
        else:
            _send(_ERROR, bytes([_CANNOT_JOIN]))
            _send(_STATE, bytes([_READY]))


def _answer(command: int, *texts: str) -> None:
    data = b"".join([bytes([len(text.encode())]) + text.encode() for text in texts])
    _send(_RESULT, bytes([command, len(data)]) + data)


def _send(kind: int, data: bytes) -> None:
    packet = _HEADER + bytes([kind, len(data)]) + data
    # The page looks for packets at the start of a line.
    sys.stdout.buffer.write(b"\n" + packet + bytes([sum(packet) & 255]) + b"\n")
