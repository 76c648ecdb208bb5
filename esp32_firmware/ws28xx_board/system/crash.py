"""The last crash, kept in flash for diagnostics."""

import json

from ws28xx_board.system import log, tracebacks, writing

_FILE = "crash.json"
_TRACE_CHARACTERS = 600


def record(summary: str, cause: "Exception | str") -> None:
    lines = cause.strip().split("\n") if isinstance(cause, str) else tracebacks.lines_of(cause)
    for line in [summary] + lines:
        log.error(line)
    text = summary + "\n" + "\n".join(lines)[-_TRACE_CHARACTERS:].strip()
    if text != last():  # A fault that repeats must not wear out the flash.
        writing.write(_FILE, json.dumps({"format": 1, "text": text}).encode())


def last() -> "str | None":
    text = writing.read_json(_FILE).get("text")
    return None if text is None else str(text)
