"""The pipe that carries events to the simulator."""

from array import array
from os import system

from . import clock, kinds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_header = array("i", [0] * kinds.HEADER_WORDS)
_pipe: "Any" = None


def connect(descriptor: int) -> None:
    global _pipe
    _pipe = open(descriptor, "wb")  # noqa: SIM115


def send(kind: int, length: int = 0, pin: int = 0, value: int = 0, second: int = 0) -> int:
    """Send a header, and give its ticks_us. `length` bytes must follow through `write`."""
    header = _header
    header[0] = kind
    header[1] = clock.ticks_ms()
    header[2] = clock.ticks_us()
    header[3] = length
    header[4] = pin
    header[5] = value
    header[6] = second
    write(header, 4 * kinds.HEADER_WORDS)
    return header[2]


def send_timing(pin: int, length: int, t0h: int, t0l: int, t1h: int, t1l: int) -> int:
    _header[7] = t1h
    _header[8] = t1l
    return send(kinds.BITSTREAM, length, pin, t0h, t0l)


def send_text(kind: int, text: str, value: int = 0) -> None:
    payload = text.encode()
    send(kind, len(payload), 0, value)
    write(payload, len(payload))


def write(data: object, length: int) -> None:
    try:
        _pipe.write(data, length)
    except OSError:
        halt()  # the simulator is gone


def halt() -> None:
    """Stop as a chip does. An exception would let the firmware's handlers run."""
    system("kill -9 $PPID")
