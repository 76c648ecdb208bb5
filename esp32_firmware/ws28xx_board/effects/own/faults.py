"""Puts what went wrong in a user's effect into words, with its line."""

import io
import sys

from ws28xx_board.effects.own.brushes import Brushes, paint
from ws28xx_board.effects.own.loading import FILE_NAME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.effects.own.guard import Guard

_LONGEST_REASON = 160
_ALLOCATES = (
    "it needs memory in a frame. Use // and not /, whole numbers below 2**30, and no new lists,"
    " tuples or texts"
)


def of_guard(guard: "Guard") -> str:
    fault, painter = guard.fault, guard.failed_on
    if not isinstance(fault, BaseException):
        return fault or ""
    if isinstance(fault, MemoryError):
        return line_of(fault) + _ALLOCATES
    assert painter
    try:
        paint(guard.design, guard.brushes, painter)  # With the heap locked, an error has no text.
    except BaseException as again:
        fault = again
    painter.fill(0)
    return of_error(fault)


def of_error(error: BaseException) -> str:
    text = " ".join(str(error).split()).replace(f"'{Brushes.__name__}' object", "painter")
    return line_of(error) + (type(error).__name__ + (": " + text if text else ""))[:_LONGEST_REASON]


def line_of(error: BaseException) -> str:
    """The effect's innermost line as "line 7: ", or nothing."""
    printed = io.BytesIO()
    sys.print_exception(error, printed)
    parts = printed.getvalue().split(f'File "{FILE_NAME}", '.encode())
    return parts[-1].split(b"\n")[0].split(b",")[0].decode() + ": " if len(parts) > 1 else ""
