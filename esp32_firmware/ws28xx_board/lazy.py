"""Modules that sit in memory only while they are needed."""

import sys

from ws28xx_board import storage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PACKAGE = "ws28xx_board."
# Nothing that these packages define is in use once a visit ends.
_PASSING = ("actions", "hardware", "settings", "setup", "stored")


def load(name: str) -> "Any":
    name = _PACKAGE + name
    if name not in sys.modules:
        storage.quiet()
        __import__(name)
    return sys.modules[name]


def is_loaded(name: str) -> bool:
    return _PACKAGE + name in sys.modules


def unload(name: str) -> None:
    """Forget a module. Whatever still refers to its functions or objects keeps them working."""
    if sys.modules.pop(_PACKAGE + name, None):
        package, module = (_PACKAGE + name).rsplit(".", 1)
        if hasattr(sys.modules[package], module):
            delattr(sys.modules[package], module)


def call(name: str, function: str, *arguments: object) -> "Any":
    """Call a function of a module that is loaded for this alone."""
    with Visit():
        return getattr(load(name), function)(*arguments)


class Visit:
    """Forgets, on the way out, the modules that were loaded inside it.

    Modules named `kernels` stay: an ESP32 never frees native code.
    """

    def __enter__(self) -> None:
        self._resident = list(sys.modules)

    def __exit__(self, *error: object) -> None:
        # Backwards, so that a package goes after its modules.
        for name in sorted([name for name in sys.modules if name not in self._resident])[::-1]:
            if name.startswith(_PACKAGE) and not name.endswith(".kernels"):
                if name.split(".")[1] in _PASSING:
                    # Or else one stale pointer on the stack would keep it and all that it imports.
                    sys.modules[name].__dict__.clear()
                unload(name[len(_PACKAGE) :])
