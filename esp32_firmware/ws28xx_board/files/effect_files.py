"""One file for each effect of the user's: a line of JSON, then its text as they wrote it."""

import hashlib
import json
import os

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import MAX_SOURCE_BYTES, shown
from ws28xx_board.system import flash, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from ws28xx_board.fields import Fields

FORMAT = 1
FOLDER = "effects"
_RUNNING = "effects/running.json"
_LONGEST_HEADER_BYTES = 1500  # A damaged file may have no end of line.


def headers() -> "list[Fields]":
    found = []
    for file_name in os.listdir(FOLDER):
        try:
            with open(FOLDER + "/" + file_name, "rb") as file:
                header = _header(file)
            if _path(header["name"]).endswith(file_name):
                found.append(header)
        except (OSError, ValueError):
            pass  # It stays on the flash: a later firmware may have written it.
    return found


def read(name: str) -> "tuple[Fields, bytes]":
    flash.quiet()
    try:
        with open(_path(name), "rb") as file:
            header = _header(file)
            source = file.read(header["size"])
        if digest(source) == header["digest"]:
            return header, source
    except (OSError, ValueError):
        pass
    raise Refusal(f"The file of the effect {shown(name)} is damaged", code="storage")


def write(header: "Fields", source: bytes) -> None:
    make_folder()
    writing.write(_path(header["name"]), json.dumps(header) + "\n", source)


def delete(name: str) -> bool:
    return writing.remove(_path(name))


def make_folder() -> None:
    flash.quiet()
    try:
        os.mkdir(FOLDER)
    except OSError:
        pass  # It exists, or else the write gives the reason.


def note_trying(name: str) -> None:
    make_folder()
    writing.write(_RUNNING, json.dumps({"format": FORMAT, "trying": name}))


def note_running(names: "list[str]") -> bool:
    """Whether the flash has taken it."""
    if not names:
        return writing.remove(_RUNNING)
    try:
        writing.write(_RUNNING, json.dumps({"format": FORMAT, "running": names}))
    except Refusal:
        return False
    return True


def take_running() -> "Fields":
    """What the last run noted."""
    noted = writing.read_json(_RUNNING)
    writing.remove(_RUNNING)
    return noted


def digest(content: bytes) -> str:
    return hashlib.sha256(content).digest()[:8].hex()


def notice(header: "Fields") -> str:
    return f"The effect '{header['name']}' is switched off: {header['off']}"


def _path(name: str) -> str:
    # A name is users' text, and may hold anything that a path may not.
    return FOLDER + "/" + digest(name.encode()) + ".txt"


def _header(file: "BinaryIO") -> "Fields":
    header = json.loads(file.readline(_LONGEST_HEADER_BYTES))
    if isinstance(header, dict) and header.get("format") == FORMAT:
        texts = [type(header.get(key)) for key in ("name", "function", "palette", "digest", "off")]
        numbers = [type(header.get(key)) for key in ("size", "code_size", "held_bytes")]
        if texts + numbers == [str] * 5 + [int] * 3 and header["size"] <= MAX_SOURCE_BYTES:
            return header
    raise ValueError
