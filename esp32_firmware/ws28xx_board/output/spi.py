"""The route that sends by DMA. It blocks, but needs no refill, so Wi-Fi cannot disturb a frame."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

from time import ticks_us

import machine
import micropython
from micropython import const

from ws28xx_board.output.bitstream import Bitstream

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8

# Each bit is four slots of about 312 ns. With three or five, some chips' windows cannot be met.
_ZERO = const(0b1000)
_SHORT_ONE = const(0b1100)
_LONG_ONE = const(0b1110)
_LONG_T1H_NS = const(800)


@micropython.viper
def _expand(slots: ptr8, wire: ptr8, count: int, one: int):
    for index in range(4 * count):
        two_bits = wire[index >> 2] >> 6 - 2 * (index & 3)
        slots[index] = (one if two_bits & 2 else _ZERO) << 4 | (one if two_bits & 1 else _ZERO)


class Spi(Bitstream):
    name = "spi"

    def __init__(
        self,
        pin: int,
        timing_ns: "tuple[int, ...]",
        reset_us: int,
        wire_bytes: int,
        bus: "tuple[int, int]",
    ) -> None:
        """`bus` is the host's number and its slots a second."""
        self.host, self._rate = bus
        self._one = _LONG_ONE if timing_ns[2] >= _LONG_T1H_NS else _SHORT_ONE
        # It ends with a word of zeros, or else a plain ESP32 may leave the line high.
        self._slots = bytearray(4 * wire_bytes + 4)
        super().__init__(pin, timing_ns, reset_us)

    def open(self) -> None:
        self._bus = machine.SPI(self.host, self._rate, sck=None, mosi=self._pin, miso=None)
        self._low_since_us = ticks_us()

    def send(self, wire: bytearray) -> None:
        if len(self._slots) != 4 * len(wire) + 4:
            raise IndexError
        _expand(self._slots, wire, len(wire), self._one)
        super().close()  # which sees the reset out
        self._bus.write(self._slots)
        self._low_since_us = ticks_us()

    def close(self) -> None:
        super().close()
        self._bus.deinit()  # which leaves the pin an input
        self._pin.init(machine.Pin.OUT, machine.Pin.PULL_DOWN, value=0)
