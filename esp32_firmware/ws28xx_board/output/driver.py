"""Runs one strip in real time: when to render, when the supply is ready, and what it has drawn."""

from micropython import const, heap_lock, heap_unlock

from ws28xx_board.light.strip import FRAME_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.light.strip import Strip
    from ws28xx_board.output.bitstream import Bitstream
    from ws28xx_board.output.counting import CountingPattern
    from ws28xx_board.output.pulses import Pulses
    from ws28xx_board.output.relay import Relay
    from ws28xx_board.output.spi import Spi

REFRESH_MS = const(1000)
# On one core Wi-Fi can hold up RMT's interrupt, so each frame sent is a chance of a flicker.
RARE_REFRESH_MS = const(60_000)
# A little off the second, so that the samples do not beat with a blinking light.
_METER_MS = const(930)
_LONGEST_STEP_MS = const(2500)  # Times any current, it stays a small int.


class Driver:
    route: "Bitstream | Pulses | Spi"

    def __init__(self, strip: "Strip", voltage: float, refresh_ms: int) -> None:
        """A steady picture is sent again after `refresh_ms`, for chips that have lost it."""
        self.strip = strip
        self.voltage = voltage
        self._refresh_ms = refresh_ms
        self.relay: Relay | None = None
        self.pattern: CountingPattern | None = None  # it has the wire instead of the strip
        self.powered = True
        self.earlier_wh: float = 0  # under the settings before these
        self.current_ma = self._charge_mah = self._charge_ma_ms = self.fps = 0
        self._due_ms = self._unmetered_ms = self._uncounted_ms = self._frames = 0

    def advance(self, passed_ms: int) -> None:
        """The strip's own clock stands while the supply is off, so that no fade is missed."""
        if self.powered:
            self.strip.advance(passed_ms)
            self._due_ms -= passed_ms
        self._unmetered_ms += passed_ms
        if self._unmetered_ms >= _METER_MS:
            self.meter()

    def tick(self) -> int:
        """Send a frame if one is due. Say when the next is, in ms from the last advance."""
        strip = self.strip
        if self.relay:
            wait_ms = self.relay.hold_back(self)
            if wait_ms:
                return wait_ms
        if self.pattern:
            return self.pattern.tick()
        wait_ms = self._due_ms
        if wait_ms > 0 and not strip.changed:
            return wait_ms
        if self.route.busy():
            return 1
        fresh = strip.changed or strip.moving
        if fresh:
            self._render()
        self.route.send(strip.frame.wire)
        self._frames += 1
        if strip.moving:
            # Count from when this frame was due, so that waking late does not lower the rate.
            self._due_ms = FRAME_MS + wait_ms if -FRAME_MS < wait_ms < 0 else FRAME_MS
            return self._due_ms
        self._due_ms = self._refresh_ms
        if fresh and not strip.streaming:
            self.meter()
        return 1 if fresh and self.relay else REFRESH_MS  # the relay may be able to open

    def _render(self) -> None:
        # With the heap locked, MicroPython keeps even large call frames on the stack.
        heap_lock()
        try:
            self.strip.render()
        finally:
            heap_unlock()

    def _load(self, shown: "Strip | CountingPattern") -> int:
        heap_lock()  # as for a frame
        try:
            return shown.load()
        finally:
            heap_unlock()

    def meter(self) -> None:
        """Book the charge since the last sample, and take a new one."""
        self._charge_ma_ms += self.current_ma * min(self._unmetered_ms, _LONGEST_STEP_MS)
        self._charge_mah += self._charge_ma_ms // 3_600_000
        self._charge_ma_ms %= 3_600_000
        shown = self.pattern or self.strip
        self.current_ma = shown.frame.current_ma(self._load(shown)) if self.powered else 0
        self._uncounted_ms += self._unmetered_ms
        self._unmetered_ms = 0
        if self._uncounted_ms >= _METER_MS:
            self.fps = (self._frames * 2000 // self._uncounted_ms + 1) >> 1
            self._frames = self._uncounted_ms = 0

    def energy_wh(self) -> float:
        charge_mah = self._charge_mah + self._charge_ma_ms / 3_600_000
        return self.earlier_wh + charge_mah * self.voltage / 1000
