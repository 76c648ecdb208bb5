"""`time`, with the ESP32's tick period on any word size, and a clock that tests can step."""

import time as _host

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_MASK = const(0x3FFFFFFF)
_HALF = const(0x20000000)

_stepped = False
# Stepped, these are the counters. In real time, they are what the host's counters read at zero.
_ms = 0
_us = 0
_us_into_ms = 0
# Runs the pins' handlers, and says whether a pin has changes ahead.
between_bytecodes: "Callable[[], bool] | None" = None


def start(stepped: bool, first_ms: int, first_us: int) -> None:
    global _stepped, _ms, _us
    _stepped = stepped
    _ms = first_ms if stepped else (_host.ticks_ms() - first_ms) & _MASK
    _us = first_us if stepped else (_host.ticks_us() - first_us) & _MASK


def follow_host_ms() -> None:
    """For a MicroPython whose own clock can be set, so that asyncio's two halves agree."""
    global _ms
    if not _stepped:
        _ms = 0


def skip_us(duration_us: int) -> None:
    global _us
    _us = (_us - duration_us) & _MASK


def ticks_ms() -> int:
    if between_bytecodes:
        between_bytecodes()
    return _ms if _stepped else (_host.ticks_ms() - _ms) & _MASK


def ticks_us() -> int:
    if not _stepped:
        return (_host.ticks_us() - _us) & _MASK
    sleep_us(1)  # so that a loop which watches the clock comes to an end
    return _us


def ticks_diff(end: int, start: int) -> int:
    ahead = (end - start) & _MASK
    return ahead if ahead < _HALF else ahead - _MASK - 1


def ticks_add(ticks: int, delta: int) -> int:
    if not -_HALF < delta < _HALF:
        raise OverflowError("ticks interval overflow")
    # Going down by one period first keeps the sum a small int on 32 bits.
    return (ticks + delta if delta < 0 else ticks - _MASK - 1 + delta) & _MASK


def sleep_us(duration_us: int) -> None:
    global _ms, _us, _us_into_ms
    if duration_us <= 0:
        return
    if _stepped:
        _us = ticks_add(_us, duration_us)
        _us_into_ms += duration_us
        _ms = ticks_add(_ms, _us_into_ms // 1000)
        _us_into_ms %= 1000
    else:
        _host.sleep_us(duration_us)


def sleep_ms(duration_ms: int) -> None:
    while duration_ms > 0 and between_bytecodes and between_bytecodes():
        sleep_us(1000)
        duration_ms -= 1
    while duration_ms > 0:
        sleep_us(min(duration_ms, 500) * 1000)
        duration_ms -= 500


def sleep(duration_s: float) -> None:
    sleep_ms(int(duration_s * 1000))
