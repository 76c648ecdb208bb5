"""An unclaimed board, spoken to in Improv's serial protocol."""

import asyncio
import json
import re

import pytest

from tests.board.onboarding.test_claiming import is_open, session
from tests.support.board_base import KEY
from tests.support.simulated_board import SimulatedBoard

NETWORKS = {"Café 📶": 'pass word\\"', "Guests": ""}
SKIP_15_MINUTES = "from ws28xx_board.system import supervisor\nsupervisor.uptime_s += 900"
STATE, ERROR, RESULT = 1, 2, 4
READY, JOINED = [(STATE, b"\x02")], [(STATE, b"\x04")]


def request(command, *texts, data=None):
    if data is None:
        data = b"".join(bytes([len(raw)]) + raw for raw in map(str.encode, texts))
    packet = b"IMPROV\x01\x03" + bytes([len(data) + 2, command, len(data)]) + data
    return packet + bytes([sum(packet) % 256]) + b"\n"


class Line:
    def __init__(self, board):
        self.board = board
        self._received = bytearray()
        board.simulation.on_serial = self._received.extend

    def exchange(self, sent, count=1, hurry_s=0):
        """Give the kind and the data of that many packets."""
        self._received.clear()
        self.board.simulation.serial_write(sent)
        if hurry_s:
            self.board.hurry(hurry_s)
        self.board.wait_for(lambda: len(self.packets()) >= count)
        return self.packets()

    def packets(self):
        received, packets = bytes(self._received), []
        for match in re.finditer(rb"(?s)\n(IMPROV\x01(.)(.))", received):
            end = match.end() + match[3][0]
            if end < len(received):
                assert sum(received[match.start(1) : end]) % 256 == received[end]
                packets.append((match[2][0], received[match.end() : end]))
        return packets


@pytest.fixture
def line():
    with SimulatedBoard([], networks=NETWORKS, unclaimed=True, true_memory=True) as board:
        yield Line(board)


def stored(board):
    return json.loads((board.flash / "settings.json").read_bytes())


def test_bad_requests_are_named_and_store_nothing(line):
    good = request(2)
    invalid = [(ERROR, b"\x01")]
    assert line.exchange(good) == READY
    assert line.exchange(b"\x03\x04IMP" + bytes(range(200)) + good) == READY
    assert line.exchange(good[:-2] + b"\0\n") == invalid
    assert line.exchange(good[:8] + b"\xc8", 0, hurry_s=2) == []
    assert line.exchange(request(0x63)) == [(ERROR, b"\x02")]
    for data in (b"", b"\x09Home", b"\x04Home", b"\x04Home\x09short"):
        assert line.exchange(request(1, data=data)) == invalid
    for data in (b"\0\0", b"\x01\xff\0", b"\x01\n\0", b"\x21" + b"n" * 33 + b"\0", b"\1a\0"):
        assert line.exchange(request(1, data=data), 4, 17)[2:] == [(ERROR, b"\x03"), *READY]
    assert "wifi" not in stored(line.board)


async def test_wifi_can_be_given_until_the_claim_and_opens_the_board_anew(line):
    board = line.board
    for ssid, password in NETWORKS.items():
        await asyncio.to_thread(board.eval, SKIP_15_MINUTES)
        assert not await is_open(board)
        answer = await asyncio.to_thread(line.exchange, request(1, ssid, password), 4)
        assert answer[2:] == [*JOINED, (RESULT, b"\1\0")]
        assert stored(board)["wifi"] == {"ssid": ssid, "password": password}
        assert await is_open(board)
    assert line.exchange(request(2), 2) == [*JOINED, (RESULT, b"\2\0")]

    async with session(board) as client:
        assert await client.noise_encryption_set_key(KEY.encode())
    assert line.exchange(request(1, "Café 📶", NETWORKS["Café 📶"]), 0, hurry_s=5) == []
    assert (stored(board)["wifi"]["ssid"], board.listening) == ("Guests", True)
    assert "pass word" not in board.console
