"""Feeds the watchdog, counts the uptime, and makes every restart that is on purpose."""

import asyncio
import time

import machine
from micropython import const

from ws28xx_board import storage
from ws28xx_board.system import wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board

_WATCHDOG_MS = const(15000)
_STEADY_S = const(60)
_TRIAL_S = const(120)

uptime_s = 0
on_trial = False  # New firmware, until a client confirms it. A restart rolls it back.
restart_at_s = 0  # 0 is never.
_watchdog: "machine.WDT | None" = None


async def run(board: "Board") -> None:
    """Run for ever. A hang anywhere stops this task too, and with it the feeding."""
    global uptime_s, _watchdog
    _watchdog = machine.WDT(timeout=_WATCHDOG_MS)
    due_ms = time.ticks_ms()
    while True:
        feed_watchdog()
        due_ms = time.ticks_add(due_ms, 1000)
        await asyncio.sleep_ms(time.ticks_diff(due_ms, time.ticks_ms()))
        uptime_s += 1
        if uptime_s == _STEADY_S:
            machine.RTC().memory(b"\0")  # Tells the launcher that this start went well.
        if uptime_s == restart_at_s or (on_trial and uptime_s >= _TRIAL_S):
            try:
                board.save_now()
                storage.quiet()
            finally:
                machine.RTC().memory(b"")
                machine.reset()
        try:
            wifi.check(board)
        except MemoryError:
            pass  # Only a log line is lost.


def feed_watchdog() -> None:
    """Also for work that is not a hang, but may take as long as one."""
    if _watchdog:
        _watchdog.feed()


def restart_soon() -> None:
    """Restart in one to two seconds, which leaves time to answer the client that asked."""
    global restart_at_s
    restart_at_s = restart_at_s or uptime_s + 2
