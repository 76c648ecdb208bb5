"""One input pin, without its bounce, and with the times at which it changed.

An ESP32 runs a pin's handler only between bytecodes. After a long frame or a write to the flash, a
whole press may be over by then, and the call itself is all that tells of it.
"""

from time import ticks_add, ticks_diff, ticks_ms

import machine
from micropython import const

POLL_MS = const(10)
_SETTLE_MS = const(20)
# No finger is quicker than this, so a pulse within a shorter gap in our watch was noise.
_SHORTEST_PRESS_MS = const(25)
# A gap in which a whole press fits after a release, and not only that release's bounce.
_SECOND_PRESS_MS = const(100)
_QUEUE = const(8)


class Contact:
    def __init__(self, pin: int, active_level: int, counts_pulses: bool) -> None:
        """`counts_pulses` is for what may be active so briefly that a frame hides it."""
        pull = machine.Pin.PULL_DOWN if active_level else machine.Pin.PULL_UP
        self._pin = machine.Pin(pin, machine.Pin.IN, pull)
        self._active_level = active_level
        self._counts_pulses = counts_pulses
        self._seen = self._settled = self.active = self._read()
        self._looked_ms = self._seen_ms = self.known_ms = ticks_ms()
        self._is_calm = not self.active  # Its last release has stopped bouncing.
        self._is_looking = False
        self._changes_ms = [0] * _QUEUE
        self._written = self._taken = 0
        self._pin.irq(self._look)

    def close(self) -> None:
        self._pin.irq(None)

    def take_change(self) -> bool:
        """Move `active` on by one change, if there was one. `known_ms` is the time reached."""
        self._look(None)
        if self._taken == self._written:
            self.known_ms = self._looked_ms if self._seen == self._settled else self._seen_ms
            return False
        self.known_ms = self._changes_ms[self._taken]
        self._taken = (self._taken + 1) % _QUEUE
        self.active = not self.active
        return True

    def _read(self) -> bool:
        return self._pin.value() == self._active_level

    def _look(self, edge: object) -> None:
        """Also the pin's handler, which may run in a frame: it allocates nothing."""
        if self._is_looking:
            return
        self._is_looking = True
        now_ms = ticks_ms()
        gap_ms = ticks_diff(now_ms, self._looked_ms)
        self._looked_ms = now_ms
        if self._seen != self._settled and ticks_diff(now_ms, self._seen_ms) >= _SETTLE_MS:
            self._settle(self._seen_ms)
        if self._read() != self._seen:
            self._seen = not self._seen
            self._seen_ms = now_ms
        elif edge:
            if self._hid_a_pulse(gap_ms):
                self._settle(ticks_add(now_ms, -_SHORTEST_PRESS_MS))
            self._seen_ms = now_ms
        elif not self._settled and ticks_diff(now_ms, self._seen_ms) >= _SETTLE_MS:
            self._is_calm = True
        self._is_looking = False

    def _hid_a_pulse(self, gap_ms: int) -> bool:
        if self._seen or not self._counts_pulses:
            return False
        return gap_ms >= (_SHORTEST_PRESS_MS if self._is_calm else _SECOND_PRESS_MS)

    def _settle(self, at_ms: int) -> None:
        self._settled = not self._settled
        self._is_calm = False
        if (self._written + 1) % _QUEUE == self._taken:
            self._written = (self._written - 1) % _QUEUE  # Full: it cancels the change before.
        else:
            self._changes_ms[self._written] = at_ms
            self._written = (self._written + 1) % _QUEUE
