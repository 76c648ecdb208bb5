"""The last crash, kept in flash for diagnostics."""

import io
import json
import sys

from micropython import const

from ws28xx_board import storage

_FILE = const("crash.json")
_TRACE_CHARACTERS = const(600)


def record(summary: str, cause: "Exception | str") -> None:
    trace = io.StringIO()
    if isinstance(cause, str):
        trace.write(cause)
    else:
        sys.print_exception(cause, trace)
    text = summary + "\n" + trace.getvalue()[-_TRACE_CHARACTERS:].strip()
    if text != last():  # A fault that repeats must not wear out the flash.
        storage.write(_FILE, json.dumps({"format": 1, "text": text}).encode())


def last() -> "str | None":
    try:
        with open(_FILE) as file:
            return str(json.load(file)["text"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
