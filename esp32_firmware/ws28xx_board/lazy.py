"""Modules that sit in memory only while they are needed.

Never unload one that holds viper code: an ESP32 does not free native code.
"""

import sys

from ws28xx_board import storage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PACKAGE = "ws28xx_board."


def load(name: str) -> "Any":
    name = _PACKAGE + name
    if name not in sys.modules:
        storage.quiet()
        __import__(name)
    return sys.modules[name]


def unload(*names: str) -> None:
    for name in names:
        name = _PACKAGE + name
        if sys.modules.pop(name, None):
            package, module = name.rsplit(".", 1)
            delattr(sys.modules[package], module)
