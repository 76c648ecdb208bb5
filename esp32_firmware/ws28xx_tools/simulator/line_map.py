"""Puts the source's files, lines and names into tracebacks that the firmware has not."""

import contextlib
import json
import re
from pathlib import Path

_FILE = "ws28xx_board/lines.mpy"
_FRAME = re.compile(r'File "([^"]+)", line (\d+)(, in \S+)?')


class LineMap:
    """Reads the build's map, whose rows `ws28xx_board/system/tracebacks.py` describes."""

    def __init__(self, content: bytes) -> None:
        self._frames: dict[tuple[str, int], str] = {}
        for row in map(str.split, content.decode(errors="replace").split("\n")[1:]):
            for place in row[3:]:
                unit, _, first = place.rpartition(":")
                for number, line in enumerate(row[2].split(","), int(first)):
                    self._frames[unit, number] = f'File "{row[0]}", line {line}, in {row[1]}'

    @classmethod
    def of_build(cls, files: dict[str, bytes]) -> "LineMap":
        return cls(files[_FILE])

    @classmethod
    def of_flash(cls, flash: Path) -> "LineMap":
        """Of the slot in use. One that has no map changes nothing."""
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
            slot = json.loads((flash / "slot.json").read_bytes())["slot"]
            return cls((flash / slot / _FILE).read_bytes())
        return cls(b"")

    def __call__(self, text: str) -> str:
        return _FRAME.sub(lambda it: self._frames.get((it[1], int(it[2])), it[0]), text)
