"""The chip's bootloader, through esptool. No firmware runs meanwhile, and so no watchdog."""

import argparse
import contextlib
import hashlib
import re
import sys
import time
from collections.abc import Iterator, Sequence

from esptool import cmds
from esptool.logger import log
from esptool.util import FatalError, flash_size_bytes

from ws28xx_board.hardware.socs import SOCS
from ws28xx_tools import firmware, terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import ports, variants

_PIECE_BYTES = 128 * 1024  # One step of the progress bar

# How a port that has gone away fails. pyserial lets the system's own errors through.
_PORT_ERRORS: tuple[type[Exception], ...] = (OSError,)
if sys.platform != "win32":
    import termios

    _PORT_ERRORS += (termios.error,)
_PORT_AWAY: tuple[type[Exception], ...] = (UserError, *_PORT_ERRORS)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="the serial port (default: find it)")
    parser.add_argument("--baud", type=int, default=460800, help="default: %(default)s")
    parser.add_argument(
        "--wait",
        type=float,
        default=30,
        metavar="SECONDS",
        help="how long to watch the board join Wi-Fi afterwards (default: %(default)s)",
    )


class Bootloader:
    def __init__(self, plug: ports.Plug) -> None:
        self._plug = plug
        self._port = plug.open()
        self.restarted = False

    def close(self) -> None:
        self._port.close()

    def detect(self) -> None:
        """Reset the chip into its bootloader, and learn what it is."""
        try:
            self._chip = cmds.detect_chip(self._port)
        except (FatalError, StopIteration, *_PORT_ERRORS) as error:
            self._port.close()
            if port := self._plug.reopen_if_replaced():
                self._port = port
                self.detect()
                return
            cause = str(error).partition("\n")[0]
            raise UserError(
                f"No ESP32 answers on {self._plug.name}. Check the cable. Hold its BOOT button, "
                f"press and release RESET (EN), release BOOT, and try again.\n({cause})"
            ) from None
        self.name: str = self._chip.CHIP_NAME
        self.soc = firmware.soc_id(self.name)

    def prepare(self, baud: int) -> None:
        """Check that the chip suits us, and make its flash accessible."""
        chip = self._chip
        if self.soc not in SOCS:
            raise UserError(
                f"This board has an {self.name}, which ws28xx does not support. "
                "Use an ESP32, ESP32-S2, ESP32-S3, ESP32-C3 or ESP32-C6"
            )
        if (
            chip.secure_download_mode
            or chip.get_secure_boot_enabled()
            or chip.get_flash_encryption_enabled()
        ):
            raise UserError(
                "This chip is locked by secure boot or flash encryption, so it cannot run the "
                "official MicroPython. Use another board"
            )
        self.mac = bytes(chip.read_mac())
        self.revision: int = chip.get_chip_revision()
        self.variant = variants.by_efuses(self.soc, chip)
        self.may_lack_memory = self.soc == "esp32s2" and not chip.get_psram_cap()
        self._chip = chip = cmds.run_stub(chip)
        if baud != ports.CONSOLE_BAUD:
            chip.change_baud(baud)
        cmds.attach_flash(chip)
        size = cmds.detect_flash_size(chip)
        if size is None:
            raise UserError(
                "The board's flash chip does not answer. Disconnect everything from its pins"
            )
        self.flash_bytes: int = flash_size_bytes(size)
        chip.flash_set_parameters(self.flash_bytes)

    def read(self, offset: int, size: int) -> bytes:
        return bytes(self._chip.read_flash(offset, size))

    def holds(self, offset: int, content: bytes) -> bool:
        expected = hashlib.md5(content, usedforsecurity=False).hexdigest()
        return bool(self._chip.flash_md5sum(offset, len(content)) == expected)

    def is_blank(self) -> bool:
        # Every bootloader and application starts in the first 128 KB.
        return self.holds(0, b"\xff" * 0x20000)

    def write(self, label: str, regions: Sequence[tuple[int, bytes]]) -> None:
        """Write (offset, content) regions in their order. esptool verifies each by its hash."""
        with terminal.progress(label, sum(len(content) for _, content in regions)) as advance:
            for offset, content in regions:
                for start in range(0, len(content), _PIECE_BYTES):
                    piece = content[start : start + _PIECE_BYTES]
                    if not self.holds(offset + start, piece):
                        cmds.write_flash(self._chip, [(offset + start, piece)], no_progress=True)
                    advance(len(piece))

    def erase_all(self) -> None:
        print("Erasing the flash...")
        cmds.erase_flash(self._chip)

    def restart(self) -> None:
        if not self.restarted:
            self.restarted = True
            # A chip with its own USB takes the port away as it restarts.
            with contextlib.suppress(FatalError, *_PORT_ERRORS):
                cmds.reset_chip(self._chip, "hard-reset")

    def report_wifi(self, wait_s: float) -> None:
        """Read the restarted board's console, and say whether it joined Wi-Fi."""
        if wait_s > 0:
            print("Waiting for the board to join Wi-Fi...")
            print(self._watch_wifi(wait_s))

    def _watch_wifi(self, wait_s: float) -> str:
        deadline = time.monotonic() + wait_s
        console = b""
        while time.monotonic() < deadline:
            try:
                if not self._port.is_open:
                    self._port = self._plug.open()
                self._port.apply_settings({"baudrate": ports.CONSOLE_BAUD, "timeout": 0.2})
                console += self._port.read(4096)
            except _PORT_AWAY:
                self._port.close()
                time.sleep(0.5)
            if joined := re.search(rb"Wi-Fi joined: ([0-9.]+)\s", console):
                return f"The board joined Wi-Fi, at {joined[1].decode()}."
        if b"Wi-Fi network not found" in console:
            return "The board cannot see that network; it needs 2.4 GHz. `ws28xx wifi` changes it."
        if b"Wi-Fi password refused" in console:
            return "The network refused the password. `ws28xx wifi` changes it."
        return (
            "The board was not seen to join Wi-Fi. Press its RESET button; "
            "if it stays away, check the password with `ws28xx wifi`."
        )


@contextlib.contextmanager
def connect(args: argparse.Namespace) -> Iterator[Bootloader]:
    """Put the board in its bootloader, and let it run again afterwards, whatever happened."""
    log.set_verbosity("silent")
    name = args.port or ports.find()
    print(f"Connecting to {name}...")
    bootloader = Bootloader(ports.Plug(name))
    with contextlib.closing(bootloader), contextlib.ExitStack() as stack:
        try:
            bootloader.detect()
            stack.callback(bootloader.restart)
            bootloader.prepare(args.baud)
            print(f"Found an {bootloader.name} with {bootloader.flash_bytes >> 20} MB of flash")
            yield bootloader
        # esptool lets StopIteration out once its reader has failed.
        except (FatalError, StopIteration, *_PORT_ERRORS) as error:
            raise UserError(
                f"Talking to the board failed: {str(error).strip()}\nTry again with a short cable, "
                "no hub and no strip on the board's supply, or with --baud 115200"
            ) from None
