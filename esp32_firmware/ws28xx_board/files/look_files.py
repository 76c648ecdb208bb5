"""One file for each saved look: a line of JSON, then its painted pixels if it has any."""

import hashlib
import io
import json
import os

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import MAX_PIXELS, shown
from ws28xx_board.system import flash, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, BinaryIO

    from ws28xx_board.fields import Fields

FORMAT = 1
_FOLDER = "looks"
_LONGEST_HEADER_BYTES = 8192  # A damaged file may have no end of line.
_SHORT_HEADER_BYTES = 1024
_NEWLINE = 10


def names() -> "list[str]":
    try:
        files = os.listdir(_FOLDER)
    except OSError:
        return []
    found = []
    for file_name in files:
        try:
            with open(_FOLDER + "/" + file_name, "rb") as file:
                name = _header(file)["name"]
            if _path(name).endswith(file_name):
                found.append(name)
        except (OSError, Refusal):
            pass  # It stays on the flash: a later firmware may have written it.
    return sorted(found)


def open_look(name: str) -> "tuple[Fields, BinaryIO]":
    """The look, and its file at the first pixel. The caller closes it."""
    flash.quiet()
    try:
        file = open(_path(name), "rb")  # noqa: SIM115
    except OSError:
        raise Refusal(f"There is no look named {shown(name)}", ("name",), "not_found") from None
    try:
        return _header(file), file
    except Exception:
        file.close()
        raise


def as_json(look: "Fields") -> "Iterator[str]":
    """In pieces of a segment."""
    yield json.dumps({key: look[key] for key in look if key != "segments"})[:-1] + ', "segments": {'
    comma = ""
    for id, record in look["segments"].items():
        yield comma + json.dumps({id: record})[1:-1]
        comma = ", "
    yield "}}"


def write(look: "Fields", pixels: "Iterable[Any]") -> None:
    """`pixels` gives red, green and blue bytes, in any number of pieces."""

    def chunks() -> "Iterator[Any]":
        yield from as_json(look)
        yield "\n"
        yield from pixels

    flash.quiet()
    try:
        os.mkdir(_FOLDER)
    except OSError:
        pass  # It exists, or else the write gives the reason.
    writing.write_all(_path(look["name"]), chunks())


def delete(name: str) -> bool:
    return writing.remove(_path(name))


def _path(name: str) -> str:
    # A name is users' text, and may hold anything that a path may not.
    return _FOLDER + "/" + hashlib.sha256(name.encode()).digest()[:8].hex() + ".bin"


class _Line(io.IOBase):
    """Ends with the file's line. `json.load` reads byte by byte."""

    def __init__(self, file: "BinaryIO") -> None:
        self._file = file
        self._left = _LONGEST_HEADER_BYTES

    def readinto(self, byte: bytearray) -> int:
        self._left -= 1
        return int(self._left > 0 and bool(self._file.readinto(byte)) and byte[0] != _NEWLINE)


def _first_line(file: "BinaryIO") -> "Any":
    """A heap that has run for long may have no block for a long one, which is read slowly."""
    line = file.readline(_SHORT_HEADER_BYTES)
    if len(line) < _SHORT_HEADER_BYTES:
        return json.loads(line)
    file.seek(0)
    return json.load(_Line(file))


def _header(file: "BinaryIO") -> "Fields":
    try:
        look = _first_line(file)
        kinds = [type(look[key]) for key in ("name", "light", "state", "segments", "pixels")]
        whole = kinds == [str, int, dict, dict, int] and 0 <= look["pixels"] <= MAX_PIXELS
        if whole and look["format"] == FORMAT:
            return dict(look)
    except (ValueError, KeyError, TypeError):
        pass
    raise Refusal("That look is damaged, or from a newer firmware", code="storage")
