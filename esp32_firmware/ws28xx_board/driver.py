"""Runs one strip in real time: when to render, when the supply is ready, and what it has drawn."""

import time

import micropython
from micropython import const

from ws28xx_board.light.color import DARK
from ws28xx_board.light.strip import FRAME_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.strip import Strip
    from ws28xx_board.output.bitstream import Bitstream
    from ws28xx_board.output.pulses import Pulses
    from ws28xx_board.output.relay import Relay
    from ws28xx_board.setup.counting import CountingPattern

REFRESH_MS = const(1000)
# A little off the second, so that the samples do not beat with a blinking light.
_METER_MS = const(930)


class Driver:
    route: "Bitstream | Pulses"
    relay: "Relay | None" = None
    pattern: "CountingPattern | None" = None  # it has the wire instead of the strip
    powered = True
    current_ma = 0
    earlier_wh: float = 0  # under the settings before these
    _charge_mah = 0
    fps = 0
    _charge_ma_ms = 0
    _frames = 0
    _dark = True  # the frame that ends a fade-out has been sent

    def __init__(self, strip: "Strip", settings: "Fields") -> None:
        self.strip = strip
        self.voltage = settings["voltage"]
        self._caught_up_ms = self._due_ms = self._metered_ms = self._counted_ms = time.ticks_ms()

    def needs_supply(self) -> bool:
        return self._shows_light() or not self._dark or self.route.busy()

    def _shows_light(self) -> bool:
        if self.pattern or self.strip.streaming:
            return True
        for zone in self.strip.zones:  # noqa: SIM110 (any() would allocate)
            if zone.target is not DARK or zone.fade or zone.alert:
                return True
        return False

    def catch_up(self, now: int) -> None:
        """Move the strip's clock on. It stands while the supply is off, so no fade is missed."""
        if self.powered:
            self.strip.advance(time.ticks_diff(now, self._caught_up_ms))
        self._caught_up_ms = now

    def tick(self) -> int:
        """Send a frame if one is due, and say how many ms remain until the next."""
        now = time.ticks_ms()
        strip = self.strip
        self.catch_up(now)
        if time.ticks_diff(now, self._metered_ms) >= _METER_MS:
            self.meter(now)
        if self.relay:
            wait_ms = self._follow_relay(self.relay)
            if wait_ms:
                return wait_ms
        if self.pattern:
            return self.pattern.tick(now)
        wait_ms = time.ticks_diff(self._due_ms, now)
        if wait_ms > 0 and not strip.changed:
            return wait_ms
        if self.route.busy():
            return 1
        fresh = strip.changed or strip.moving
        if fresh:
            # With the heap locked, MicroPython keeps even large call frames on the stack.
            micropython.heap_lock()
            try:
                strip.render()
            finally:
                micropython.heap_unlock()
        self.route.send(strip.frame.wire)
        self._frames += 1
        # Count from when this frame was due, so that waking late does not lower the rate.
        late_ms = -wait_ms if -FRAME_MS < wait_ms < 0 else 0
        self._due_ms = time.ticks_add(now, FRAME_MS - late_ms if strip.moving else REFRESH_MS)
        if fresh and not strip.moving and not strip.streaming:
            self.meter(now)
            return 1  # the relay may be able to open now
        return max(0, time.ticks_diff(self._due_ms, time.ticks_ms()))

    def _follow_relay(self, relay: "Relay") -> int:
        """The ms to wait before anything is sent: chips without supply must get no data."""
        wait_ms = relay.settling_ms() if relay.closed else REFRESH_MS
        self.powered = not wait_ms
        if wait_ms:
            self.strip.changed = self._dark = True
        elif self._shows_light():
            self._dark = False
        elif not self._dark and not self.strip.changed:
            self._dark = not self.route.busy()
            return 1
        return wait_ms

    def meter(self, now: int) -> None:
        """Book the charge since the last sample, and take a new one."""
        passed_ms = min(time.ticks_diff(now, self._metered_ms), 2500)
        self._metered_ms = now
        self._charge_ma_ms += self.current_ma * passed_ms
        self._charge_mah += self._charge_ma_ms // 3_600_000
        self._charge_ma_ms %= 3_600_000
        unpowered = self.relay and not self.relay.closed
        self.current_ma = 0 if unpowered else (self.pattern or self.strip).frame.current_ma()
        counted_ms = time.ticks_diff(now, self._counted_ms)
        if counted_ms >= _METER_MS:
            self.fps = (self._frames * 1000 + counted_ms // 2) // counted_ms
            self._frames = 0
            self._counted_ms = now

    def energy_wh(self) -> float:
        charge_mah = self._charge_mah + self._charge_ma_ms / 3_600_000
        return float(self.earlier_wh + charge_mah * self.voltage / 1000)
