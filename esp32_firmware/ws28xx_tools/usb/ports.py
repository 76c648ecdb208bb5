"""Finds and opens the board's serial port."""

import contextlib
import errno
import os
import sys
import time

import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from ws28xx_tools import terminal
from ws28xx_tools.errors import UserError

CONSOLE_BAUD = 115200

_ESPRESSIF = 0x303A
_MICROPYTHON_PRODUCT = 0x4001
_RETURN_S = 10
_BOARD_VENDORS = {_ESPRESSIF, 0x10C4, 0x1A86, 0x0403}  # Espressif, Silicon Labs, WCH, FTDI


def find() -> str:
    """The one likely port. Of several, none is probed: that would reset other people's devices."""
    usb_ports = sorted(port for port in list_ports.comports() if port.vid is not None)
    ports = [port for port in usb_ports if port.vid in _BOARD_VENDORS] or usb_ports
    if not ports:
        raise UserError(
            "No USB serial port was found. If the board is plugged in:\n"
            "  - Try another cable. Many only charge: the board lights up, but no port appears.\n"
            "  - Hold its BOOT button while you plug it in.\n"
            "  - On Windows or macOS, install the driver for its USB chip (CP210x or CH340)."
        )
    if len(ports) == 1:
        return ports[0].device
    choices = {str(number): port for number, port in enumerate(ports, 1)}
    listing = "\n".join(f"  {n}. {port.device}: {port.description}" for n, port in choices.items())
    if not terminal.interactive():
        raise UserError(f"There are several serial ports. Choose one with --port:\n{listing}")
    print(listing)
    while (answer := terminal.ask("The number of the board's port", "--port")) not in choices:
        pass
    return choices[answer].device


class Plug:
    """Where the board is plugged in.

    A chip with its own USB takes its port away whenever MicroPython hands over to the bootloader
    or back, and the port that then appears may have another name.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        listed = list_ports.comports()
        names = name, os.path.realpath(name)
        own = [port for port in listed if port.device in names and port.vid == _ESPRESSIF]
        self._native: ListPortInfo | None = own[0] if own else None
        self._others = {port.device for port in listed if port not in own}

    def open(self) -> serial.Serial:
        """Open the port that the board has now."""
        if found := self._find():
            self._native, self.name = found, found.device
        elif self._native:
            raise UserError(f"{self.name} has gone away")
        return open_port(self.name, dtr=bool(found and found.pid == _MICROPYTHON_PRODUCT))

    def reopen_if_replaced(self) -> serial.Serial | None:
        """After a failure: the port of the bootloader, if MicroPython's is giving way to it."""
        before = self._native
        if before and before.pid == _MICROPYTHON_PRODUCT:
            deadline = time.monotonic() + _RETURN_S
            while time.monotonic() < deadline:
                if (found := self._find()) and found.pid != before.pid:
                    with contextlib.suppress(UserError):  # It is listed before it may be opened.
                        return self.open()
                time.sleep(0.1)
        return None

    def _find(self) -> ListPortInfo | None:
        if self._native is None:
            return None
        found = [
            port
            for port in list_ports.comports()
            if port.vid == _ESPRESSIF
            and port.device not in self._others
            and _same_socket(port, self._native)
        ]
        return found[0] if len(found) == 1 else None  # Never guess at somebody else's board.


def _same_socket(one: ListPortInfo, other: ListPortInfo) -> bool:
    """A location is a socket, and maybe an interface after a colon. Some systems give none."""
    sockets = {port.location.partition(":")[0] for port in (one, other) if port.location}
    return len(sockets) < 2


def open_port(name: str, *, dtr: bool = False) -> serial.Serial:
    """MicroPython's own USB prints nothing without `dtr`."""
    try:
        port = serial.serial_for_url(name, CONSOLE_BAUD, exclusive=True, do_not_open=True)
        if sys.platform == "win32":
            port.rts, port.dtr = False, dtr  # As esptool does: they would hold the chip in reset.
        port.open()
    except (OSError, ValueError) as error:
        raise UserError(f"Cannot open {name}. {_advice(error)}") from None
    return port


def _advice(error: Exception) -> str:
    code = getattr(error, "errno", None)
    # On Windows, pyserial gives only text, and "access denied" means that the port is in use.
    if code == errno.ENOENT or "FileNotFoundError" in str(error):
        return "There is no such port. Leave out --port to have it found"
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return "Another program is using it. Close any serial monitor or editor that has it open"
    if code in (errno.EACCES, errno.EPERM):
        return (
            "You have no permission to use it. Run `sudo usermod -aG dialout $USER` "
            "(on Arch, the group is uucp), then log out and in again"
        )
    return str(error)
