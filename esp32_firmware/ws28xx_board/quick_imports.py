"""Importing this makes later imports quicker, so that loading rarely used code stalls less.

An import asks littlefs for a folder, a .py and a .mpy before it opens the file, and littlefs
checks each folder on the way, each time. This answers those questions from memory.
"""

import os
import sys

import vfs
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOUNT_POINT = const("/m")
_FOLDER = const(0x4000)
_FILE = const(0x8000)


class _Firmware:
    """As much of a filesystem as `import` uses. Any module that is asked for is taken to exist."""

    def __init__(self, root: str) -> None:
        self._root = root
        folders = [""]
        self._known = " "  # every folder, and each __init__.mpy: the build drops those with no code
        for folder in folders:
            for entry in os.ilistdir(root + folder):
                if entry[1] == _FOLDER:
                    folders.append(f"{folder}/{entry[0]}")
                if entry[1] == _FOLDER or entry[0] == "__init__.mpy":
                    self._known += f"{folder}/{entry[0]} "

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        is_module = path.endswith(".mpy")
        if f" {path} " in self._known or (is_module and "__init__" not in path):
            return (_FILE if is_module else _FOLDER,) * 10
        raise OSError(2)

    def open(self, path: str, mode: str) -> "Any":
        return open(self._root + path, mode)


# MicroPython searches the whole path for a file that overrides these, at every import.
for _name in "array binascii collections hashlib io json machine os struct time".split():  # noqa: SIM905
    sys.modules[_name] = __import__(_name)

_package: "Any" = sys.modules["ws28xx_board"]
vfs.mount(_Firmware(_package.__path__), _MOUNT_POINT)
_package.__path__ = _MOUNT_POINT
del _Firmware.__init__, _Firmware.mount  # to free their memory
# The build makes this module from every name in the firmware. Names are never freed, so those that
# arrived later, with code that is loaded for a moment, would be left scattered over the free heap.
__import__("ws28xx_board.names")
del sys.modules["ws28xx_board.names"], _package.names
