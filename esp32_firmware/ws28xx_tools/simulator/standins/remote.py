"""Lets a test call into the running board. A request is a line of JSON on a pipe."""

import io
import json
import select
import sys

from . import kinds, link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_poll = select.poll()
_pipe: "Any" = None


def connect(descriptor: int) -> None:
    global _pipe
    _pipe = open(descriptor, "rb")  # noqa: SIM115
    _poll.register(_pipe, select.POLLIN)


def evaluate(code: str) -> "Any":
    """Give the value of an expression, or run statements."""
    try:
        compiled = compile(code, "<test>", "eval")
    except SyntaxError:
        compiled = compile(code, "<test>", "exec")
    return eval(compiled, names)


names: "dict[str, Any]" = {"evaluate": evaluate}


def answer() -> None:
    """Wait for `[function, *arguments]`, and answer with its `value` or its `error`."""
    line = _pipe.readline()
    if not line:
        link.halt()  # the simulator is gone
    try:
        request = json.loads(line)
        del line
        reply = json.dumps({"value": names[request[0]](*request[1:])})
    except Exception as error:
        trace = io.StringIO()
        sys.print_exception(error, trace)
        reply = json.dumps({"error": trace.getvalue()})
    link.send_text(kinds.REPLY, reply)


def answer_if_asked() -> None:
    for _ in _poll.ipoll(0):
        answer()
