"""Tracebacks in the source's own files, lines and names, from the map that the build leaves.

A row of the map is `path function lines unit:first ...`, where `lines` has the source line for each
built line from `first` on, or it is `short_name source_name`.
"""

import io
import sys

from ws28xx_board.system import flash, loader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

_FRAME = b'  File "'


def lines_of(error: BaseException) -> "list[str]":
    """What `sys.print_exception` would print if the board ran the source."""
    printed = io.BytesIO()
    sys.print_exception(error, printed)
    lines = printed.getvalue().strip().split(b"\n")
    flash.quiet()
    try:
        with loader.open_built("lines.mpy") as rows:
            return [line.decode() for line in _translated(lines, rows, type(error))]
    except OSError:
        return [line.decode() for line in lines]


def frames_of(error: BaseException) -> "list[str]":
    return [line for line in lines_of(error) if line.startswith(_FRAME.decode())]


def _translated(lines: "list[bytes]", rows: "BinaryIO", kind: type) -> "list[bytes]":
    places = [_place(line) for line in lines]
    result = lines[:]
    quotes_names = kind in (AttributeError, TypeError)
    message = lines[-1].split(b"'")
    error_name, colon, rest = message[0].partition(b":")
    quoted = message[:]
    rows.readline()
    while row := rows.readline().split():
        if len(row) == 2:
            if row[0] == error_name:
                quoted[0] = row[1] + colon + rest
            for index in range(1, len(message), 2):
                if quotes_names and message[index] == row[0]:
                    quoted[index] = row[1]
            continue
        for index, (unit, number) in enumerate(places):
            for start in row[3:] if unit else ():
                if start.startswith(unit):
                    numbers = row[2].split(b",")
                    along = number - int(start[len(unit) :])
                    if 0 <= along < len(numbers):
                        result[index] = _frame(row[0], numbers[along], row[1])
    result[-1] = b"'".join(quoted)
    return result


def _place(line: bytes) -> "tuple[bytes, int]":
    """A frame's unit, as the map spells it, and its line."""
    parts = line.split(b'"')
    if not line.startswith(_FRAME) or b", line " not in line:
        return b"", 0
    return parts[1] + b":", int(parts[2].split(b",")[1].split()[1])


def _frame(path: bytes, number: bytes, function: bytes) -> bytes:
    return _FRAME + b"ws28xx_board/" + path + b'", line ' + number + b", in " + function
