"""Loads code when it is needed. docs/architecture.md says how the build divides it into units.

The build turns each import inside a function into a call of `load` or `keep`. Only the tables of
actions and effects name this module, for `later` and `fetch`.
"""

import io
import sys

import vfs
from micropython import const

from ws28xx_board.system import flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO, TypeVar

    Function = TypeVar("Function")

_PACKAGE = const("ws28xx_board")
_UNIT = const("ws28xx_board.main")
_MOUNT_POINT = const("/m")
_FILE = const(0x8000)
_ASK_BUFFER_SIZE = const(11)
_BUFFER_BYTES = const(255)

_folder = ""
_units: "BinaryIO | None" = None
_kept: "dict[int, Any]" = {}
_recent: "tuple[int, Any] | None" = None  # so that a run of like calls reads the flash once


def later(function: "Function") -> "Function":
    """Marks a function in a table. The build leaves the number of its unit there."""
    return function


def fetch(entry: "Function") -> "Function":
    """The function that `later` marked."""
    return load(entry).main if isinstance(entry, int) else entry


def load(number: int) -> "Any":
    """A unit that is garbage as soon as nothing refers to its functions or objects."""
    global _recent, _units
    if _recent and _recent[0] == number:
        return _recent[1]
    _recent = None
    flash.quiet()
    units = _units = _units or _open()
    units.seek(4 * number)
    units.seek(int.from_bytes(units.read(4), "little"))
    outer = sys.modules.pop(_UNIT, None)  # A unit may need another as it is being loaded.
    __import__(_UNIT)
    del sys.modules[_PACKAGE].main
    _recent = number, sys.modules.pop(_UNIT)
    if outer:
        sys.modules[_UNIT] = outer
    return _recent[1]


def keep(number: int) -> "Any":
    """A unit that stays, because it holds state or machine code."""
    if number not in _kept:
        _kept[number] = load(number)
    return _kept[number]


def forget() -> bool:
    """Let go of the last unit. Say whether any has been loaded since this was last called."""
    global _recent
    had_one, _recent = bool(_recent), None
    return had_one


def open_built(name: str) -> "BinaryIO":
    """A file of the running firmware."""
    return open(_folder + "/" + name, "rb")


def _open() -> "BinaryIO":
    global _folder
    # MicroPython would search the flash for a file that overrides these, at every import.
    for name in ("array", "binascii", "hashlib", "json", "os", "struct"):
        sys.modules[name] = __import__(name)
    package: Any = sys.modules[_PACKAGE]
    _folder = package.__path__
    units = open_built("units.mpy")
    vfs.mount(_Folder(_Unit(units)), _MOUNT_POINT)
    package.__path__ = _MOUNT_POINT
    return units


class _Unit(io.IOBase):
    """Reads on from where the file of all units is, and leaves that open."""

    def __init__(self, units: "BinaryIO") -> None:
        self.readinto = units.readinto

    def ioctl(self, request: int, argument: int) -> int:
        return _BUFFER_BYTES if request == _ASK_BUFFER_SIZE else 0


class _Folder:
    """As much of a filesystem as `import` uses. It is far quicker than littlefs."""

    def __init__(self, unit: _Unit) -> None:
        self._unit = unit

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        if path.endswith(".py"):
            raise OSError
        return (_FILE,) * 10

    def open(self, path: str, mode: str) -> _Unit:
        return self._unit
