"""The board's filesystem: a folder of the computer, which reports its use and can fail."""

import io
import os

import vfs
from micropython import const

from . import esp32, kinds, link, memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ENOSPC = const(28)
_BLOCK_BYTES = const(4096)
_BLOCKS = const(512)  # what a 4 MB flash leaves
_STREAM_CLOSE = const(4)

# Tests set these. A step is one byte written, or one file opened, closed, renamed or removed.
steps_until_power_cut: "int | None" = None
free_bytes: "int | None" = None

_piece = bytearray(64)


def _survived(steps: int) -> int:
    """Give how many of these steps happen before the power goes."""
    global steps_until_power_cut
    if steps_until_power_cut is None:
        return steps
    steps = min(steps, steps_until_power_cut)
    steps_until_power_cut -= steps
    return steps


def _cut_power() -> None:
    link.send(kinds.POWER_CUT)
    link.halt()


def _report(operation: str, path: str, size: int = 0) -> None:
    link.send_text(kinds.FLASH, f"{operation} {path.lstrip('/')}", size)


def _step(operation: str, path: str) -> None:
    if not _survived(1):
        _cut_power()
    _report(operation, path)


def _announce_settings(path: str) -> None:
    """Send new settings in line with the pulses, so that the strips change at the right frame."""
    if path.lstrip("/") == "settings.json":
        with open(path, "rb") as file:
            read = file.readinto  # now, for the look-up may send an event of its own
            link.send(kinds.SETTINGS, os.stat(path)[6])
            while count := read(_piece):
                link.write(_piece, count)


class _ReadFile(io.IOBase):
    """Reports each use while a frame is being sent. At other times that is of no interest."""

    def __init__(self, file: "Any", path: str) -> None:
        self._file = file
        self._path = path

    def __getattr__(self, name: str) -> "Any":
        if name.startswith("read") and esp32.sending():
            _report("read", self._path)
        return getattr(self._file, name)

    def ioctl(self, request: int, argument: int) -> int:
        if request == _STREAM_CLOSE:
            self._file.close()
        return 0

    def __iter__(self) -> "Any":
        return self._file

    def __enter__(self) -> "_ReadFile":
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()


class _WrittenFile(io.IOBase):
    def __init__(self, file: "Any", path: str) -> None:
        self._file = file
        self._path = path

    def write(self, data: "Any") -> int:
        global free_bytes
        size: int = self._file.write(data, min(_limit(free_bytes), _limit(steps_until_power_cut)))
        _report("write", self._path, size)
        _survived(size)
        if steps_until_power_cut == 0:
            _cut_power()
        if free_bytes is not None:
            free_bytes -= size
            if not free_bytes:
                raise OSError(_ENOSPC)
        return size

    def flush(self) -> None:
        _step("flush", self._path)

    def close(self) -> None:
        if self._file:
            _step("close", self._path)
            self._file.close()
            self._file = None
            _announce_settings(self._path)

    def ioctl(self, request: int, argument: int) -> int:
        if request == _STREAM_CLOSE:
            self.close()
        return 0

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._file, name)

    def __enter__(self) -> "_WrittenFile":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _limit(count: "int | None") -> int:
    return _BLOCKS * _BLOCK_BYTES if count is None else count


class _Flash:
    def __init__(self, folder: str) -> None:
        self._folder: Any = vfs.VfsPosix(folder)  # type: ignore[attr-defined]

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._folder, name)

    def open(self, path: str, mode: str) -> "Any":
        if "r" in mode and "+" not in mode:
            _report("read", path)
            return _ReadFile(memory.as_firmware(self._folder.open, path, mode), path)
        _step("open", path)
        return _WrittenFile(memory.as_firmware(self._folder.open, path, mode), path)

    def rename(self, old: str, new: str) -> None:
        _step("rename", new)
        self._folder.rename(old, new)
        _announce_settings(new)

    def remove(self, path: str) -> None:
        is_folder = self._folder.stat(path)[0] & 0x4000
        _step("remove", path)
        (self._folder.rmdir if is_folder else self._folder.remove)(path)  # littlefs takes either

    rmdir = remove

    def mkdir(self, path: str) -> None:
        _step("mkdir", path)
        self._folder.mkdir(path)

    def statvfs(self, path: str) -> "tuple[int, ...]":
        free = _limit(free_bytes) // _BLOCK_BYTES
        return _BLOCK_BYTES, _BLOCK_BYTES, _BLOCKS, free, free, 0, 0, 0, 0, 255


def mount() -> None:
    """Make the working directory the root, and all that the firmware can see."""
    flash = _Flash(os.getcwd())
    vfs.umount("/")
    vfs.mount(flash, "/")
    os.chdir("/")
