"""One file for each saved look: a line of JSON, then its painted pixels if it has any."""

import hashlib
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
_PIECE_BYTES = 256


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


def write(look: "Fields", pixels: "Iterable[Any]") -> None:
    """`pixels` gives red, green and blue bytes, in any number of pieces."""

    def chunks() -> "Iterator[Any]":
        yield json.dumps(look)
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


def _first_line(file: "BinaryIO") -> bytes:
    """`readline` takes a block as long as its limit, however short the line is."""
    pieces = []
    for _ in range(_LONGEST_HEADER_BYTES // _PIECE_BYTES):
        pieces.append(file.readline(_PIECE_BYTES))
        if not pieces[-1] or pieces[-1].endswith(b"\n"):
            break
    return b"".join(pieces)


def _header(file: "BinaryIO") -> "Fields":
    try:
        look = json.loads(_first_line(file))
        kinds = [type(look[key]) for key in ("name", "light", "state", "segments", "pixels")]
        whole = kinds == [str, int, dict, dict, int] and 0 <= look["pixels"] <= MAX_PIXELS
        if whole and look["format"] == FORMAT:
            return dict(look)
    except (ValueError, KeyError, TypeError):
        pass
    raise Refusal("That look is damaged, or from a newer firmware", code="storage")
