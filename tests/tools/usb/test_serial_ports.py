"""Finding the port, and the advice when it cannot be used."""

import errno

import pytest
import serial
from serial.tools.list_ports_common import ListPortInfo

from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import ports


@pytest.fixture
def plug_in(monkeypatch):
    def plug(**vendors):
        found = [ListPortInfo(name, skip_link_detection=True) for name in vendors]
        for port in found:
            port.vid = vendors[port.device]
        monkeypatch.setattr("serial.tools.list_ports.comports", lambda: found)

    return plug


def test_no_port_suggests_a_charge_only_cable(plug_in, ws28xx):
    plug_in(built_in=None)
    assert "Many only charge" in ws28xx("flash", status=1)


def test_a_board_is_preferred_to_other_serial_devices(plug_in):
    plug_in(built_in=None, modem=0x1199, board=0x303A)
    assert ports.find() == "board"


def test_of_several_none_is_guessed(plug_in):
    plug_in(board=0x303A, zigbee=0x10C4)
    with pytest.raises(UserError, match=r"(?s)--port.*board.*zigbee"):
        ports.find()


def test_of_several_the_user_picks(plug_in, answers):
    plug_in(first=0x303A, second=0x10C4)
    answers += ["3", "2"]
    assert ports.find() == "second"


def test_a_missing_port_and_a_busy_one(chip, tmp_path):
    with pytest.raises(UserError, match="no such port"):
        ports.open_port(str(tmp_path / "ttyUSB0"))
    with ports.open_port(chip.port), pytest.raises(UserError, match="Another program"):
        ports.open_port(chip.port)


@pytest.mark.parametrize(
    ("error", "advice"),
    [  # As pyserial raises them on POSIX and on Windows. Root could open anything.
        ((errno.EACCES, "could not open port: [Errno 13] Permission denied"), "dialout"),
        (("could not open port 'COM3': PermissionError(13, 'Zugriff verweigert')",), "Another"),
        (("could not open port 'COM3': FileNotFoundError(2, 'Nicht gefunden')",), "no such port"),
    ],
)
def test_what_the_system_refuses_is_explained(monkeypatch, error, advice):
    def refuse(self):
        raise serial.SerialException(*error)

    monkeypatch.setattr(serial.Serial, "open", refuse)
    with pytest.raises(UserError, match=advice):
        ports.open_port("port")
