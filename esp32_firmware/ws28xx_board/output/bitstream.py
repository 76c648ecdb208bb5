"""The RMT route that costs no memory, but blocks for as long as the frame takes."""

from time import sleep_us, ticks_diff, ticks_us

import machine
from micropython import const

# Above the datasheet's reset, for the tolerance of the chips' own clocks.
RESET_MARGIN_US = const(20)


class Bitstream:
    name = "bitstream"
    symbols = 0  # of RMT's memory that it keeps

    def __init__(self, pin: int, timing_ns: "tuple[int, ...]", reset_us: int) -> None:
        # The pin floats for a moment after each frame, and some start with a pull-up.
        self._pin = machine.Pin(pin, machine.Pin.OUT, machine.Pin.PULL_DOWN, value=0)
        self._timing_ns = timing_ns
        self._reset_us = reset_us + RESET_MARGIN_US
        self.open()

    def open(self) -> None:
        self._low_since_us = ticks_us()

    def busy(self) -> bool:
        return False

    def send(self, wire: bytearray) -> None:
        self.close()
        machine.bitstream(self._pin, 0, self._timing_ns, wire)
        self._low_since_us = ticks_us()

    def close(self) -> None:
        """See the reset out: machine.bitstream adds none."""
        low_us = ticks_diff(ticks_us(), self._low_since_us)
        # After nine idle minutes the difference has wrapped, and may be negative.
        if 0 <= low_us < self._reset_us:
            sleep_us(self._reset_us - low_us)
