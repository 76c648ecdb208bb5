"""An official MicroPython image: from the cache, a download or a file, and always checked."""

import contextlib
import http.client
import os
import re
import struct
import urllib.request
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from esptool.bin_image import LoadFirmwareImage
from esptool.targets import CHIP_DEFS
from esptool.util import FatalError

from ws28xx_board.hardware.socs import SOCS
from ws28xx_tools import private_file, terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import partitions, variants

RELEASE = "20251209-v1.27.0"
_OLDEST = (1, 27)  # The RMT interface that the firmware uses
_NEWEST = (1, 29)  # All up to this one load what mpy-cross writes, which is .mpy 6.3.
_SITE = "https://micropython.org/resources/firmware"
_MAX_BYTES = 32 << 20


@dataclass(frozen=True)
class Image:
    soc: str
    version: str
    offset: int
    content: bytes

    @property
    def variant(self) -> str:
        return variants.of_image(self.content)

    @property
    def oldest_revision(self) -> int:
        """Of the chip, as 100 * major + minor."""
        return int.from_bytes(self.content[15:17], "little")

    @property
    def table(self) -> bytes:
        return self.content[partitions.TABLE_OFFSET - self.offset :][: partitions.TABLE_BYTES]


def from_file(path: Path) -> Image:
    try:
        with path.open("rb") as file:
            return _checked(file.read(_MAX_BYTES), str(path))
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}") from None


def official(soc: str, variant: str = variants.PLAIN) -> Image:
    board = f"ESP32_GENERIC_{soc.removeprefix('esp32').upper()}".rstrip("_")
    suffix = "" if variant == variants.PLAIN else f"-{variant.upper()}"
    name = f"{board}{suffix}-{RELEASE}.bin"
    cached = platformdirs.user_cache_path("ws28xx", appauthor=False) / name
    with contextlib.suppress(UserError):  # absent or damaged
        return from_file(cached)
    url = f"{os.environ.get('WS28XX_MICROPYTHON_URL', _SITE).rstrip('/')}/{name}"
    try:
        image = _checked(_download(url), "What arrived")
    except (OSError, ValueError, http.client.HTTPException, UserError) as error:
        raise UserError(
            f"Cannot download {url}\n({getattr(error, 'reason', error)})\n"
            f"Check the connection, or get the .bin from https://micropython.org/download/{board}/ "
            "and give it with --micropython FILE"
        ) from None
    with contextlib.suppress(UserError):  # A read-only home only costs a download next time.
        private_file.write(cached, image.content)
    return image


def _download(url: str) -> bytes:
    content = bytearray()
    with urllib.request.urlopen(url, timeout=30) as response:
        total = int(response.headers.get("Content-Length", 0)) or None
        with terminal.progress("Downloading MicroPython", total) as advance:
            while len(content) < _MAX_BYTES and (chunk := response.read(65536)):
                content += chunk
                advance(len(chunk))
    return bytes(content)


def _checked(content: bytes, origin: str) -> Image:
    wrong_kind = UserError(
        f"{origin} is not a whole MicroPython image for an ESP32. "
        "Take the .bin file, not the .app-bin, .uf2 or .elf"
    )
    if len(content) < partitions.TABLE_OFFSET or content[0] != 0xE9:
        raise wrong_kind
    (chip_id,) = struct.unpack_from("<H", content, 12)
    soc = next((soc for soc in SOCS if chip_id == CHIP_DEFS[soc].IMAGE_CHIP_ID), None)
    if soc is None:
        raise UserError(f"{origin} is for a chip that ws28xx does not support")
    banner = re.search(rb"MicroPython v((\d+)\.(\d+)[\w.-]*)", content)
    if not banner:
        raise wrong_kind
    image = Image(soc, banner[1].decode(), CHIP_DEFS[soc].BOOTLOADER_FLASH_OFFSET, content)
    apps = [part for part in partitions.parse(image.table) if part.kind == partitions.APP]
    if not apps:
        raise wrong_kind
    if not (_intact(soc, content) and _intact(soc, content[apps[0].offset - image.offset :])):
        raise UserError(f"{origin} is damaged or cut short. Download it again")
    version = int(banner[2]), int(banner[3])
    if version < _OLDEST:
        raise UserError(
            f"{origin} is MicroPython {image.version}. "
            f"ws28xx needs {_OLDEST[0]}.{_OLDEST[1]} or newer"
        )
    if version > _NEWEST:
        terminal.warn(
            f"MicroPython {image.version} is newer than this ws28xx. If the board then says "
            "'incompatible .mpy file', flash it again without --micropython"
        )
    return image


def _intact(soc: str, program: bytes) -> bool:
    """Whether a bootloader or an application matches the checksum and the hash that it carries."""
    try:
        parsed = LoadFirmwareImage(soc, program)
    except (FatalError, RuntimeError, struct.error, TypeError):
        return False
    if parsed.append_digest and parsed.stored_digest != parsed.calc_digest:
        return False
    return bool(parsed.checksum == parsed.calculate_checksum())
