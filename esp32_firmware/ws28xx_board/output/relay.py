"""A relay or MOSFET that switches the supply of one or more strips."""

import time

import machine


class Relay:
    def __init__(self, pin: int, inverted: bool) -> None:
        self.wiring = (pin, inverted)
        self.settle_ms = 0
        self.closed = False
        self._settled = False
        self._closed_at_ms = 0
        self._pin = machine.Pin(pin, machine.Pin.OUT, value=inverted)

    def switch(self, closed: bool) -> None:
        if closed != self.closed:
            self._pin.value(closed != self.wiring[1])
            self.closed = closed
            self._settled = False
            self._closed_at_ms = time.ticks_ms()

    def settling_ms(self) -> int:
        """How long until data may be sent, once the relay is closed."""
        if self._settled:
            return 0
        # One more, because the relay closed somewhere inside its millisecond.
        left_ms = self.settle_ms + 1 - time.ticks_diff(time.ticks_ms(), self._closed_at_ms)
        self._settled = left_ms <= 0
        return max(0, left_ms)
