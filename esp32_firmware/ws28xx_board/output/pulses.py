"""The RMT route that sends in the background, strips in parallel, at 288 bytes an RGB pixel."""

import struct
import time

import esp32
import machine
import uctypes
from micropython import const

from ws28xx_board.output.bitstream import RESET_MARGIN_US
from ws28xx_board.pixels import kernels
from ws28xx_board.system import flash

_TICK_NS = const(50)


def _items_address(numbers: "list[int]") -> int:
    """Where a list keeps its items. Refuses a MicroPython that lays lists out differently."""
    address = struct.unpack("P", struct.pack("O", numbers))[0]
    _, capacity, length, items = struct.unpack(
        "4P", uctypes.bytes_at(address, struct.calcsize("4P"))
    )
    if not length == len(numbers) <= capacity:
        raise OSError("unknown list layout")
    return int(items)


class Pulses:
    """`write_pulses` takes only a list or a tuple, and setting its items from Python would cost
    some thousand instructions a pixel. So a kernel copies ready-made small ints into the list.
    """

    name = "pulses"

    def __init__(
        self,
        pin: int,
        timing_ns: "tuple[int, ...]",
        reset_us: int,
        symbols: int,
        durations: "list[int]",
    ) -> None:
        """`durations` has 16 places for each byte of a frame. Strips may share it."""
        self.durations = durations
        self._ticks = [duration // _TICK_NS for duration in timing_ns]
        self._durations_at = _items_address(durations)
        self._ticks_at = _items_address(self._ticks)
        self._expand = kernels.expand_pulses
        self._words_a_bit = struct.calcsize("2P") // 4
        self._reset_us = reset_us + RESET_MARGIN_US
        self.symbols = symbols
        self._wire_ms = (len(durations) // 2 * sum(timing_ns) // 2000 + self._reset_us) // 1000 + 2
        self._sent_ms = time.ticks_ms()
        self._pin = machine.Pin(pin, machine.Pin.OUT, machine.Pin.PULL_DOWN, value=0)
        for index in range(len(durations)):
            durations[index] = 0
        self.open()
        try:
            # Nothing but low. It makes RMT take its buffer now, while a shortage can be refused.
            self._rmt.write_pulses(1000 // _TICK_NS, durations)  # type: ignore[arg-type]
        except MemoryError:
            self.close()
            raise

    def open(self) -> None:
        self._rmt = esp32.RMT(
            pin=self._pin, resolution_hz=20_000_000, num_symbols=self.symbols, idle_level=False
        )
        flash.waits.append(self._wait)
        time.sleep_us(self._reset_us)

    def busy(self) -> bool:
        # MicroPython counts running writes unguarded against its interrupt, and so could say
        # busy for ever. No frame takes longer than this.
        recent = 0 <= time.ticks_diff(time.ticks_ms(), self._sent_ms) <= self._wire_ms
        return recent and not self._rmt.wait_done()

    def send(self, wire: bytearray) -> None:
        durations = self.durations
        if len(durations) != 16 * len(wire):
            raise IndexError
        self._expand(self._durations_at, wire, len(wire), self._ticks_at, self._words_a_bit)
        # The last bit's low runs on as the reset, so RMT itself keeps frames apart.
        durations[-1] = self._reset_us * 1000 // _TICK_NS
        self._rmt.write_pulses(durations, 1)
        self._sent_ms = time.ticks_ms()

    def close(self) -> None:
        self._wait()
        flash.waits.remove(self._wait)
        self._rmt.deinit()
        self._pin.init(machine.Pin.OUT, value=0)

    def _wait(self) -> None:
        self._rmt.wait_done(timeout=-1)
