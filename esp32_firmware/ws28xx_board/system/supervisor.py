"""Feeds the watchdog, counts the uptime, and makes every restart that is on purpose."""

import asyncio
import time

import machine
from micropython import const

from ws28xx_board.system import collecting, flash, loader, memory, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board

_WATCHDOG_MS = const(15000)
_PROMPT_MS = const(3_600_000)
STEADY_S = const(60)
_TRIAL_S = const(120)
_TIDY_EVERY_S = const(10)
_LOOK_EVERY_S = const(5)
_STARVED_LOOKS = const(3)  # A burst of traffic can take nearly all, for a moment.

uptime_s = 0
on_trial = False  # New firmware, until a client confirms it. A restart rolls it back.
restart_at_s = 0  # 0 is never.
_watchdog: "machine.WDT | None" = None


async def run(board: "Board") -> None:
    """Run for ever. A hang anywhere stops this task too, and with it the feeding."""
    global uptime_s, _watchdog
    _watchdog = machine.WDT(timeout=_WATCHDOG_MS)
    due_ms = time.ticks_ms()
    starved = 0
    while True:
        feed_watchdog()
        due_ms = time.ticks_add(due_ms, 1000)
        await asyncio.sleep_ms(time.ticks_diff(due_ms, time.ticks_ms()))
        uptime_s += 1
        if loader.forget() or not uptime_s % _TIDY_EVERY_S:
            collecting.tidy_soon()
        else:
            collecting.rest()
        if uptime_s == STEADY_S:
            machine.RTC().memory(b"\0")  # Tells the launcher that this start went well.
        if uptime_s == restart_at_s or (on_trial and uptime_s >= _TRIAL_S):
            _restart(board, b"")
        if wifi.station and not uptime_s % _LOOK_EVERY_S:
            starved = starved + 1 if memory.is_starved() else 0
            if starved == _STARVED_LOOKS:
                # With its count left in place, the next start takes this for a crash.
                count = machine.RTC().memory()[:1] or b"\0"
                _restart(board, count + b"The network ran out of memory")
        wifi.check(board)


def _restart(board: "Board", note: bytes) -> None:
    try:
        board.save_now()
        flash.quiet()
    finally:
        machine.RTC().memory(note)
        machine.reset()


def feed_watchdog() -> None:
    """Also for work that is not a hang, but may take as long as one."""
    if _watchdog:
        _watchdog.feed()


def restart_soon() -> None:
    """Restart in one to two seconds, which leaves time to answer the client that asked."""
    global restart_at_s
    restart_at_s = restart_at_s or uptime_s + 2


def stand_down() -> None:
    """Ctrl-C is no crash. A watchdog cannot be stopped, so it ends the prompt after an hour."""
    machine.RTC().memory(b"")
    machine.WDT(timeout=_PROMPT_MS)
