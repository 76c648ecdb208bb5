"""A board from the page, spoken to in Improv's serial protocol."""

import json
import re

import pytest

from installer import images
from tests.installer.usb_cable import board_with
from ws28xx_tools import firmware

NETWORKS = {"Café 📶": 'pass word\\"', "Guests": ""}
STATE, ERROR, RESULT = 1, 2, 4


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

    def exchange(self, sent, count=1):
        """Give the kind and the data of that many packets."""
        self._received.clear()
        self.board.simulation.serial_write(sent)
        self.board.wait_for(lambda: len(self._packets()) >= count)
        return self._packets()

    def power_on(self):
        """Wait for the board's first word. Until then, a request would be taken for Ctrl-C."""
        self._received.clear()
        self.board.simulation.power_on()
        assert self.board.wait_for(self._packets) == [(STATE, b"\x02")]

    def _packets(self):
        received, packets = bytes(self._received), []
        for match in re.finditer(rb"(?s)\n(IMPROV\x01(.)(.))", received):
            end = match.end() + match[3][0]
            if end < len(received):
                assert sum(received[match.start(1) : end]) % 256 == received[end]
                packets.append((match[2][0], received[match.end() : end]))
        return packets


@pytest.fixture
def files(monkeypatch):
    monkeypatch.setitem(firmware.SOC_ARCHS, "esp32", "x86")  # This computer runs no Xtensa code.
    return images.files("esp32")


@pytest.fixture
def line(files):
    board = board_with(files, networks=NETWORKS)
    line = Line(board)
    line.power_on()
    yield line
    board.simulation.close()
    print(board.console)


def stored(board):
    return json.loads((board.flash / "settings.json").read_bytes())


def test_nothing_but_a_network_that_works_ends_the_wait(line):
    good = request(2)
    ready, invalid = [(STATE, b"\x02")], [(ERROR, b"\x01")]
    assert line.exchange(good) == ready
    assert line.exchange(b"\x03\x04IMP" + bytes(range(200)) + good) == ready
    assert line.exchange(good[:-2] + b"\0\n") == invalid
    assert line.exchange(request(0x63)) == [(ERROR, b"\x02")]
    for data in (b"", b"\x09Home", b"\x04Home", b"\x04Home\x09short"):
        assert line.exchange(request(1, data=data)) == invalid
    for data in (b"\0\0", b"\x01\xff\0", b"\x01\n\0", b"\x21" + b"n" * 33 + b"\0"):
        assert line.exchange(request(1, data=data), 4)[2:] == [(ERROR, b"\x03"), *ready]
    line.power_on()
    assert line.exchange(good) == ready
    assert "wifi" not in stored(line.board)
    assert not line.board.listening


def test_a_network_is_stored_and_the_firmware_starts_for_good(line, files):
    board = line.board
    ssid, password = next(iter(NETWORKS.items()))
    assert line.exchange(request(1, ssid, password), 4)[2:] == [(STATE, b"\x04"), (RESULT, b"\1\0")]
    board.wait_for(lambda: board.listening and "Wi-Fi joined" in board.console)
    board.power_cut()
    assert stored(board)["wifi"] == {"ssid": ssid, "password": password}
    assert (board.flash / "main.py").read_bytes() == files["launcher.py"]
    assert password not in board.console


def test_a_board_that_has_a_network_does_not_wait(files):
    """As after `ws28xx wifi`, or a power cut just after the network was stored."""
    settings = json.loads(files["settings.json"]) | {"wifi": {"ssid": "Guests"}}
    files["settings.json"] = json.dumps(settings).encode()
    with board_with(files, networks=NETWORKS) as board:
        board.wait_for(lambda: "Wi-Fi joined" in board.console)
