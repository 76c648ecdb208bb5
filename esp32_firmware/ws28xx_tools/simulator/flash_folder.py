"""The folder that serves as the simulated board's flash."""

import contextlib
import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ws28xx_board.onboarding.marker import FRESH, MARKER
from ws28xx_tools import firmware
from ws28xx_tools.errors import UserError

# What a real board has outside its filesystem: its MAC, and which firmware was flashed.
_LABEL = ".simulator.json"
_SETTINGS = firmware.SETTINGS_FILES[0]


def is_used(folder: Path) -> bool:
    return (folder / _LABEL).exists() or (folder / _SETTINGS).exists()


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other simulators off the folder, which is made if need be."""
    import fcntl  # Windows has none, and is told earlier that it has no MicroPython either.

    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise _unusable(folder, error) from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UserError(f"Another simulator is running on {folder}") from None
        yield
    finally:
        os.close(descriptor)


def prepare(
    folder: Path, arch: str, new_settings: Callable[[], Mapping[str, Any]], unclaimed: bool = False
) -> bytes:
    """Make a `locked` folder ready to boot, and give the board's MAC.

    A used folder keeps what it has, updates included. Only when this package's firmware is no
    longer the one that was flashed is it flashed again, and then settings and looks stay too.
    """
    try:
        used = is_used(folder)
        if not used and any(folder.iterdir()):
            raise UserError(f"{folder} holds other files. The board's flash needs its own folder")
        wanted = {} if used else dict(new_settings())
        if unclaimed:
            wanted.pop("api_key", None)
        files = firmware.flash_files(arch, wanted)
        settings = files.pop(_SETTINGS)
        digest = firmware.digest(files)
        label = _read_label(folder)
        if label.get("firmware") != digest:
            _write_label(folder, {**label, "firmware": None})
            if not used:
                (folder / _SETTINGS).write_bytes(settings)
            if unclaimed and not used:
                (folder / MARKER).write_bytes(FRESH)
            for slot in firmware.SLOTS:
                shutil.rmtree(folder / slot, ignore_errors=True)
            for name, content in files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
            _write_label(folder, {**label, "firmware": digest})
    except OSError as error:
        raise _unusable(folder, error) from None
    return bytes.fromhex(label["mac"])


def _unusable(folder: Path, error: OSError) -> UserError:
    return UserError(f"Cannot use {folder} as the board's flash: {error.strerror}")


def _read_label(folder: Path) -> dict[str, Any]:
    try:
        label: dict[str, Any] = json.loads((folder / _LABEL).read_bytes())
        if len(bytes.fromhex(label["mac"])) == 6:
            return label
    except (FileNotFoundError, ValueError, LookupError, TypeError):
        pass
    return {"format": 1, "mac": "02" + secrets.token_hex(5)}  # 02: locally administered


def _write_label(folder: Path, label: Mapping[str, Any]) -> None:
    (folder / _LABEL).write_text(json.dumps(label), encoding="utf-8")
