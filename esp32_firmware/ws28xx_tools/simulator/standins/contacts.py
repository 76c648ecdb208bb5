"""What the outside does to the input pins, and the handlers that follow, after machine_pin.c.

The interrupt only queues a pin's handler, with no level and no time. Handlers run between
bytecodes, so never during `machine.bitstream`, and a full queue drops them.
"""

from micropython import const

from . import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LOW, HIGH, OPEN = 0, 1, 2
RISING, FALLING = 1, 2
_QUEUE_DEPTH = const(8)

pulled_up = bytearray(49)
_levels = bytearray(b"\2" * 49)
_handlers: "dict[int, tuple[Any, Any, int]]" = {}  # each with its pin object and trigger
# The simulator's messages: a pin, its level, and in two bytes the ms after the message before.
_next = bytearray(4)
_due_ms = -1  # of `_next`, while it waits
_queue = bytearray(_QUEUE_DEPTH)
_pipe: "Any" = None
_is_running = False


def connect(descriptor: int) -> None:
    global _pipe
    _pipe = open(descriptor, "rb")  # noqa: SIM115


def watch() -> None:
    """Until a pin is an input, the clock is spared this."""
    clock.between_bytecodes = _catch_up
    _catch_up()


def level(number: int) -> int:
    return pulled_up[number] if _levels[number] == OPEN else _levels[number]


def set_handler(number: int, handler: "Any", pin: object, trigger: int) -> None:
    _handlers.pop(number, None)
    if handler is not None:
        _handlers[number] = handler, pin, trigger


def _catch_up() -> bool:
    """Make the changes that are due, then run their handlers. True if more are to come."""
    global _is_running
    if not _is_running:
        _is_running = True
        for index in range(_change_levels()):
            _run(_queue[index])
        _is_running = False
    return _due_ms >= 0


def _run(number: int) -> None:
    handler, pin, _ = _handlers[number]
    handler(pin)


def _change_levels() -> int:
    """Give the number of handlers queued."""
    queued = 0
    if _due_ms < 0:
        _read_next(clock.ticks_ms())
    while _due_ms >= 0 and clock.ticks_diff(clock.ticks_ms(), _due_ms) >= 0:
        if _change_level(_next[0]) and queued < _QUEUE_DEPTH:
            _queue[queued] = _next[0]
            queued += 1
        _read_next(_due_ms)
    return queued


def _change_level(number: int) -> bool:
    """Give whether it interrupts."""
    before = level(number)
    _levels[number] = _next[1]
    edge = 0 if level(number) == before else FALLING if before else RISING
    return number in _handlers and bool(edge & _handlers[number][2])


def _read_next(after_ms: int) -> None:
    global _due_ms
    _due_ms = clock.ticks_add(after_ms, _next[2] << 8 | _next[3]) if _pipe.readinto(_next) else -1
