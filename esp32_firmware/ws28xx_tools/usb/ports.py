"""Finds and opens the board's serial port."""

import errno
import sys

import serial
from serial.tools import list_ports

from ws28xx_tools import terminal
from ws28xx_tools.errors import UserError

CONSOLE_BAUD = 115200

_BOARD_VENDORS = {0x303A, 0x10C4, 0x1A86, 0x0403}  # Espressif, Silicon Labs, WCH, FTDI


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


def open_port(name: str) -> serial.Serial:
    try:
        port = serial.serial_for_url(name, CONSOLE_BAUD, exclusive=True, do_not_open=True)
        if sys.platform == "win32":
            port.rts = port.dtr = False  # As esptool does: they would hold the chip in reset.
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
