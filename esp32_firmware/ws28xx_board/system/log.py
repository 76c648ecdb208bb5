"""The log: printed on USB, passed to the API, and its last lines kept for a client that is late."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_KEPT_LINES = const(6)
_KEPT_CHARACTERS = const(120)

# Called with (level, text). The levels are those of the ESPHome API: 1 error, 2 warning, 3 info.
listener: "Callable[[int, str], None] | None" = None
_kept: "list[tuple[int, str]]" = []


def error(text: str) -> None:
    _write(1, text)


def warning(text: str) -> None:
    _write(2, text)


def info(text: str) -> None:
    _write(3, text)


def recent() -> "list[tuple[int, str]]":
    """The last few lines as (level, text), oldest first."""
    return _kept[:]


def _write(level: int, text: str) -> None:
    print(text)
    if len(_kept) == _KEPT_LINES:
        _kept.pop(0)
    _kept.append((level, text[:_KEPT_CHARACTERS]))
    if listener:
        listener(level, text)
