"""Home Assistant gives its time to the boards that keep effects in step."""

import time

from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.ws28xx.in_step import INTERVAL
from tests.support.board_base import strip

WATCH = """
from ws28xx_board.in_step.clock import SharedClock
clocks = []
def catch_up(self, sound=SharedClock.catch_up):
    clocks[:] = [self]
    sound(self)
SharedClock.catch_up = catch_up
"""
READ = "[(it.set_at_ms, (it.high << 18) + it.low) for it in clocks]"


async def test_the_clock_is_set_at_once_and_then_on_a_timer(hass, add_board):
    home = await add_board({"in_step": True, "strips": [strip()]})
    await hass.async_add_executor_job(home.board.eval, WATCH)
    await home.call("light.turn_on", "light.strip", effect="Rainbow")
    set_at_ms = 0
    for _ in range(2):
        earlier_ms = set_at_ms
        while set_at_ms == earlier_ms:
            before_ms = time.time() * 1000
            [(set_at_ms, shared_ms)] = await home.eval(READ)
        assert -500 < shared_ms - before_ms % 2**36 < time.time() * 1000 - before_ms + 500
        async_fire_time_changed(hass, dt_util.utcnow() + INTERVAL)
    assert set_at_ms > earlier_ms
