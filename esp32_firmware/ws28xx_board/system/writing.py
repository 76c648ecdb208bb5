"""Reads and writes small files. A power cut leaves the old file or the new one, whole."""

import json
import os

from ws28xx_board.errors import Refusal
from ws28xx_board.system import flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any


def write(name: str, *chunks: "Any") -> None:
    write_all(name, chunks)


def write_all(name: str, chunks: "Iterable[Any]") -> None:
    for _ in steps(name, chunks, "unfinished.tmp"):
        pass


def steps(name: str, chunks: "Iterable[Any]", unfinished: str) -> "Iterator[None]":
    """Replace a file, with a pause before each use of the flash. `unfinished` holds it so far."""
    try:
        flash.quiet()
        with open(unfinished, "wb") as file:
            for chunk in chunks:
                yield
                flash.quiet()
                file.write(chunk)
            yield
            flash.quiet()
        yield
        flash.quiet()
        os.rename(unfinished, name)
    except OSError as error:
        remove(unfinished)
        cause = "the flash is full" if error.errno == 28 else f"flash error {error.errno}"
        raise Refusal(f"Could not save {name}: {cause}", code="storage") from None


def remove(name: str) -> bool:
    flash.quiet()
    try:
        os.remove(name)
    except OSError:
        return False
    return True


def read_json(name: str) -> "dict[str, Any]":
    """The object in a file, or an empty one if the file is missing or damaged."""
    flash.quiet()
    try:
        with open(name) as file:
            return dict(json.load(file))
    except (OSError, ValueError, TypeError):
        return {}
