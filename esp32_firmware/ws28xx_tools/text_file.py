"""Reads a text file in whichever Unicode encoding an editor or a shell saved it."""

import codecs
import re
from pathlib import Path

from ws28xx_tools.errors import UserError

_MAX_BYTES = 4_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It starts like the UTF-16 mark, so it goes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read(path: str | Path) -> str:
    """The text, with `\\n` line ends and no byte-order mark."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}") from None
    if len(content) > _MAX_BYTES:
        raise UserError(f"{path} is too large to be the right file")
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        # A legacy code page cannot be told from the others, and a wrong guess changes a password.
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise UserError(
            f"{path}, line {line}: This is not {encoding.upper()} text. Save the file as UTF-8"
        ) from None
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of the first character, which is ASCII.
    if content[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if content[1:2] == b"\0" else "utf-8"
