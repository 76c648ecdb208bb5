"""The user's files on a board: reading them, and keeping them safe while it is flashed."""

import base64
import contextlib
import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import platformdirs

from ws28xx_board.onboarding import marker
from ws28xx_tools import firmware, private_file
from ws28xx_tools.settings_file import Settings
from ws28xx_tools.usb import partitions
from ws28xx_tools.usb.bootloader import Bootloader
from ws28xx_tools.usb.volume import Damaged, Volume

_OF_THE_FIRMWARE = {"main.py", "slot.json", "crash.json", "staging", *firmware.SLOTS}
# What it remembers of its last starts. settings.old could also bring back an old network.
_OF_THE_FIRMWARE |= {"settings.old", "starts.json", "handover.tmp", "state.tmp"}


def volume(board: Bootloader) -> Volume:
    table = board.read(partitions.TABLE_OFFSET, partitions.TABLE_BYTES)
    partition = partitions.filesystem(table, board.flash_bytes)
    if partition is None:
        raise Damaged("The board has no filesystem")
    return Volume(partition, board.read)


def read(board: Bootloader) -> dict[str, bytes]:
    """Settings, state, looks and whatever the user added. Empty unless ws28xx was on the board."""
    with contextlib.suppress(Damaged):
        on_board = volume(board)
        names = on_board.names()
        if "main.py" in names and set(names) & set(firmware.SLOTS):
            print("Reading the board's settings and looks...")
            return on_board.read([name for name in names if name not in _OF_THE_FIRMWARE])
    return {}


def rescued(board: Bootloader) -> dict[str, bytes]:
    """What `held_on_computer` has of this board, if its last flash was interrupted."""
    with contextlib.suppress(OSError, ValueError, KeyError):
        saved = json.loads(_rescue_path(board).read_bytes())["files"]
        print("Taking the settings and looks that an interrupted flash had saved")
        return {path: base64.b64decode(content) for path, content in saved.items()}
    return {}


def settings(files: Mapping[str, bytes]) -> Settings | None:
    """The stored settings, or like the board, their last good copy."""
    for name in firmware.SETTINGS_FILES:
        with contextlib.suppress(KeyError, ValueError):
            stored = json.loads(files[name])
            if isinstance(stored, dict) and ("api_key" in stored or marker.MARKER in files):
                return stored
    return None


@contextlib.contextmanager
def held_on_computer(board: Bootloader, files: Mapping[str, bytes]) -> Iterator[None]:
    """Keep a copy until the block ends well, so that a pulled cable loses nothing."""
    path = _rescue_path(board)
    encoded = {name: base64.b64encode(content).decode() for name, content in files.items()}
    private_file.write(path, json.dumps({"format": 1, "files": encoded}).encode())
    yield
    path.unlink()


def _rescue_path(board: Bootloader) -> Path:
    return platformdirs.user_state_path("ws28xx", appauthor=False) / f"{board.mac.hex()}.json"
