"""From a user's text to a guarded function. The board compiles it, so it outlasts any update."""

import gc

import micropython

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.own.guard import Guard
from ws28xx_board.effects.own.text import OUR_IMPORT
from ws28xx_board.effects.painter import ONE, ease, swell

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FILE_NAME = "<effect>"
_TRACEBACK_BYTES = 96


def load(source: bytes, function: str) -> Guard:
    """What goes wrong is the guard's `fault`."""
    if hasattr(micropython, "alloc_emergency_exception_buf"):  # The unix port has one built in.
        micropython.alloc_emergency_exception_buf(_TRACEBACK_BYTES)
    names: dict[str, Any] = {"ONE": ONE, "ease": ease, "swell": swell, "scramble": scramble}
    gc.collect()
    try:
        exec(compiled(source), names)
        palette = names.get("PALETTE")
        return Guard(names[function], None if palette in (None, "Default") else str(palette))
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        from ws28xx_board.effects.own import faults

        return failed(faults.of_error(error))


def compiled(source: bytes) -> "Any":
    return compile(source.replace(OUR_IMPORT.encode(), b"#"), FILE_NAME, "exec")


def failed(reason: str) -> Guard:
    guard = Guard(id, None)
    guard.fault = reason
    return guard
