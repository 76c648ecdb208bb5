"""`esp32.RMT`, after esp32_rmt.c. Loops and carriers are left out, and asking for one fails."""

import io

import micropython
from micropython import const

from . import clock, kinds, link, machine, memory, soc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from viper import ptr16

_SOURCE_MHZ = const(80)
_STREAM_POLL = const(3)
_POLL_WRITE = const(4)
_ENOMEM = const(12)
_EINVAL = const(22)
_LONGEST_FRAME_MS = const(200)

_last_write_ms = -1000

HEAP_EXEC = 1 << 0
HEAP_DATA = 1 << 2


def idf_heap_info(capabilities: int) -> "list[tuple[int, ...]]":
    link.send(kinds.HEAP_WALK)
    regions = [memory.as_firmware(tuple, list(each)) for each in memory.regions(capabilities)]
    return memory.as_firmware(list, regions)


@micropython.viper
def _copy_pulses(out: ptr16, given_durations: object, given_levels: object, count: int) -> int:
    """Fill RMT half-symbols (15 bits of duration, then the level), and give the ticks sent."""
    durations: Any = given_durations
    levels: Any = given_levels
    ticks = level = total = 0
    each_duration = bool(_is_sequence(durations))
    each_level = bool(_is_sequence(levels))
    if not each_duration:
        ticks = int(durations) & 0x7FFF
    if not each_level:
        level = int(levels)
    ended = False
    for index in range(count):
        if each_duration:
            ticks = int(durations[index]) & 0x7FFF
        if each_level:
            level = int(bool(levels[index]))
        out[index] = ticks | level << 15
        level ^= 1
        if ticks == 0:
            ended = True  # to the hardware, a duration of zero marks the end
        if not ended:
            total += ticks
    return total


def _is_sequence(value: object) -> bool:
    return type(value) is list or type(value) is tuple


def sending() -> bool:
    """Whether a background frame may be on its way."""
    return 0 <= clock.ticks_diff(clock.ticks_ms(), _last_write_ms) <= _LONGEST_FRAME_MS


class RMT(io.IOBase):
    PULSE_MAX = 32767

    def __init__(
        self,
        id: int = -1,
        *,
        pin: object,
        resolution_hz: "int | None" = None,
        clock_div: "int | None" = None,
        idle_level: object = False,
        num_symbols: "int | None" = None,
    ) -> None:
        number = machine.pin_number(pin)
        if clock_div is None:
            resolution_hz = 10_000_000 if resolution_hz is None else resolution_hz
            if resolution_hz <= 0:
                raise ValueError("resolution_hz must be positive")
            clock_div = (RMT.source_freq() + resolution_hz // 2) // resolution_hz
        elif resolution_hz is not None:
            raise ValueError("resolution_hz and clock_div are mutually exclusive")
        elif not 1 <= clock_div <= 255:
            raise ValueError("clock_div must be between 1 and 255")
        if num_symbols is None:
            num_symbols = soc.block_symbols
        if num_symbols < soc.block_symbols or num_symbols % 2:
            raise ValueError(f"num_symbols must be even and at least {soc.block_symbols}")
        if number >= soc.first_input_only_pin or not clock_div:
            raise OSError(-258, "ESP_ERR_INVALID_ARG")
        self._driver = machine.take_rmt_driver()
        if not self._driver:
            raise OSError(_ENOMEM, "ESP_ERR_NO_MEM")
        self._channel = soc.claim_channel(num_symbols)
        if not self._channel:
            memory.give(self._driver)
            raise OSError(-261, "ESP_ERR_NOT_FOUND")
        self._pin = number
        self._divider = clock_div
        self._idle_level = 1 if idle_level else 0
        self._symbols: Any = b""
        self._started_us = self._wire_us = 0
        machine.take_pad(number)
        link.send(kinds.DRIVE, 0, number, 0)  # the idle level counts only after a first write

    def _require_channel(self) -> None:
        if not self._channel:
            raise OSError("already deinitialized")

    def _remaining_us(self) -> int:
        if self._wire_us:
            elapsed = clock.ticks_diff(clock.ticks_us(), self._started_us)
            if 0 <= elapsed < self._wire_us:
                return self._wire_us - elapsed
            self._wire_us = 0
        return 0

    def write_pulses(self, durations: "Any", levels: "Any" = True) -> None:
        global _last_write_ms
        self.wait_done(timeout=-1)
        _last_write_ms = clock.ticks_ms()
        if not _is_sequence(levels):
            levels = bool(levels)
        if isinstance(durations, int) and _is_sequence(levels):
            count = len(levels)
        elif not _is_sequence(durations):
            raise TypeError(f"object '{type(durations).__name__}' isn't a tuple or list")
        else:
            count = len(durations)
            if _is_sequence(levels) and len(levels) != count:
                raise ValueError("duration and data must have same length")
        if not count:
            raise ValueError("No pulses")
        size = (count + 1) // 2 * 4
        if size > len(self._symbols):
            self._symbols = memory.as_firmware(bytearray, size)
        ticks = _copy_pulses(self._symbols, durations, levels, count)
        self._wire_us = (ticks * self._divider + _SOURCE_MHZ - 1) // _SOURCE_MHZ
        if machine.register_drives(self._pin):  # Pin() or bitstream() has taken the pin back
            self._started_us = clock.ticks_us()
            return
        self._started_us = link.send(
            kinds.PULSES, 2 * count, self._pin, self._divider, self._idle_level
        )
        link.write(self._symbols, 2 * count)

    def wait_done(self, *, timeout: int = 0) -> bool:
        self._require_channel()
        remaining = self._remaining_us()
        clock.sleep_us(remaining if timeout < 0 else min(remaining, timeout * 1000))
        return not self._remaining_us()

    def active(self, wanted: object = ...) -> bool:
        if wanted is ...:
            return self._remaining_us() > 0
        if wanted:
            raise ValueError("activate by calling write_pulses()")
        if self._remaining_us():
            self._wire_us = 0
            link.send(kinds.DRIVE, 0, self._pin, self._idle_level)
        return False

    def deinit(self) -> None:
        if self._channel:
            link.send(kinds.RELEASE, 0, self._pin)
            machine.take_pad(self._pin)
            soc.release_channel(self._channel)
            memory.give(self._driver)
            self._channel = self._wire_us = 0
            self._symbols = b""

    def clock_div(self) -> int:
        self._require_channel()
        return self._divider

    def ioctl(self, request: int, flags: int) -> int:
        if request != _STREAM_POLL:
            return -_EINVAL
        return 0 if self._remaining_us() else flags & _POLL_WRITE

    @staticmethod
    def source_freq() -> int:
        return _SOURCE_MHZ * 1_000_000

    @staticmethod
    def bitstream_rmt(enabled: object = ...) -> bool:
        if enabled is not ...:
            soc.bitstream_uses_rmt = bool(enabled)
        return soc.bitstream_uses_rmt
