"""Reads the stand-ins' pipe. `standins/kinds.py` describes what comes through it."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

from ws28xx_tools.simulator.standins import kinds

_HEADER = struct.Struct(f"{kinds.HEADER_WORDS}i")
_TICKS_PERIOD = 1 << 30


@dataclass(frozen=True)
class Event:
    kind: int
    time_ns: int
    pin: int
    values: tuple[int, ...]
    payload: bytes


class EventReader:
    """Turns one run's bytes into events. Its first event happens at `origin_ns`."""

    def __init__(self, origin_ns: int) -> None:
        self._buffer = bytearray()
        self._time_ns = origin_ns
        self._ticks: tuple[int, int] | None = None

    def read(self, data: bytes) -> Iterator[Event]:
        self._buffer += data
        while len(self._buffer) >= _HEADER.size:
            kind, ticks_ms, ticks_us, length, pin, *values = _HEADER.unpack_from(self._buffer)
            end = _HEADER.size + length
            if len(self._buffer) < end:
                return
            payload = bytes(self._buffer[_HEADER.size : end])
            del self._buffer[:end]
            self._advance(ticks_ms, ticks_us)
            yield Event(kind, self._time_ns, pin, tuple(values), payload)

    def _advance(self, ticks_ms: int, ticks_us: int) -> None:
        """ticks_us gives the precision, and ticks_ms how often it has wrapped."""
        if self._ticks:
            coarse_us = (ticks_ms - self._ticks[0]) % _TICKS_PERIOD * 1000
            fine_us = (ticks_us - self._ticks[1]) % _TICKS_PERIOD
            wraps = round((coarse_us - fine_us) / _TICKS_PERIOD)
            self._time_ns += (fine_us + wraps * _TICKS_PERIOD) * 1000
        self._ticks = ticks_ms, ticks_us
