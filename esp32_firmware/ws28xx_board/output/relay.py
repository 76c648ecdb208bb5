"""A relay or MOSFET that switches the supply of one or more strips."""

import time

import machine

from ws28xx_board.light.color import DARK
from ws28xx_board.output.driver import REFRESH_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.output.driver import Driver


class Relay:
    def __init__(self, pin: int, inverted: bool) -> None:
        self.wiring = (pin, inverted)
        self.settle_ms = 0
        self.closed = self._settled = False
        self._closed_at_ms = 0
        self._pin = machine.Pin(pin, machine.Pin.OUT, value=inverted)

    def follow(self, drivers: "list[Driver]") -> None:
        """Close when a strip is about to show light, and open once all have gone dark."""
        needed = False
        for driver in drivers:
            if driver.relay is self:
                sending = driver.powered and (driver.strip.changed or driver.route.busy())
                needed = needed or _shows_light(driver) or sending
        self.switch(needed)

    def hold_back(self, driver: "Driver") -> int:
        """The ms to wait before anything is sent: chips without supply must get no data."""
        wait_ms = self.settling_ms() if self.closed else REFRESH_MS
        driver.powered = not wait_ms
        if wait_ms:
            driver.strip.changed = True
        elif not (driver.strip.changed or _shows_light(driver)) and driver.route.busy():
            return 1  # the last frame is on its way, and after it the relay may open
        return wait_ms

    def switch(self, closed: bool) -> None:
        if closed != self.closed:
            self._pin.value(closed != self.wiring[1])
            self.closed = closed
            self._settled = False
            self._closed_at_ms = time.ticks_ms()

    def settling_ms(self) -> int:
        if self._settled:
            return 0
        # One more, because the relay closed somewhere inside its millisecond.
        left_ms = self.settle_ms + 1 - time.ticks_diff(time.ticks_ms(), self._closed_at_ms)
        self._settled = left_ms <= 0
        return max(0, left_ms)


def _shows_light(driver: "Driver") -> bool:
    if driver.pattern or driver.strip.streaming:
        return True
    for zone in driver.strip.zones:  # noqa: SIM110 (any() would allocate)
        if zone.target is not DARK or zone.fade or zone.alert:
            return True
    return False
