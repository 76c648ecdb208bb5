"""The last crash, kept in flash for diagnostics."""

import io
import json
import sys

from micropython import const

from ws28xx_board import VERSION, storage

_FILE = const("crash.json")
_TRACE_CHARACTERS = const(600)


def record(summary: str, cause: "Exception | str") -> None:
    if not isinstance(cause, str):
        trace = io.StringIO()
        sys.print_exception(cause, trace)
        cause = trace.getvalue()
    print(cause)
    text = f"{summary} (firmware {VERSION})\n{cause[-_TRACE_CHARACTERS:].strip()}"
    if text != last():  # A fault that repeats must not wear out the flash.
        storage.write(_FILE, json.dumps({"format": 1, "text": text}).encode())


def last() -> "str | None":
    try:
        with open(_FILE) as file:
            return str(json.load(file)["text"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
