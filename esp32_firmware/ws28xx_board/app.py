"""The running firmware: the lights first, then Wi-Fi and the API around them."""

import asyncio
import gc
import sys

from micropython import const

# isort: off
from ws28xx_board import quick_imports  # noqa: F401 (first, so that all others gain)

# isort: on
from ws28xx_board import lazy, storage
from ws28xx_board.board import Board
from ws28xx_board.system import log, supervisor, wifi

_RETRY_MS = const(1000)
_COLLECT_AFTER_BYTES = const(8192)  # Garbage left to fill the heap would also fragment it.

_sleeper: "asyncio.Task[None] | None" = None  # the render task, between two ticks
_woken = False


def main(crash: str = "", on_trial: bool = False) -> None:
    """Run for ever. The launcher says why the last run crashed, and if this one is a trial."""
    supervisor.on_trial = on_trial
    board = Board()
    board.wake = _wake
    asyncio.create_task(_render(board))  # noqa: RUF006 (MicroPython keeps its tasks)
    asyncio.create_task(_serve(board, crash))  # noqa: RUF006
    asyncio.run(supervisor.run(board))


def _wake() -> None:
    global _woken
    _woken = True
    if _sleeper:
        # Cancelling moves a sleeping task to the front. Taking the exception back leaves just
        # that, and unlike wait_for or a raised CancelledError it allocates nothing.
        _sleeper.cancel()
        _sleeper.data = None


async def _render(board: Board) -> None:
    global _sleeper, _woken
    failing = False
    while True:
        _sleeper = None
        _woken = False
        try:
            wait_ms = board.tick()
            failing = False
        except Exception as error:
            wait_ms = _RETRY_MS
            _woken = False
            if not failing:
                _report("Rendering failed", error)
            failing = True
        _sleeper = asyncio.current_task()
        await asyncio.sleep_ms(0 if _woken else wait_ms)


async def _serve(board: Board, crash: str) -> None:
    # Queued behind the first tick, so that the lights do not wait for any of this to load.
    if crash:
        _report("Restarted after a crash", crash)
    while True:
        try:
            storage.quiet()  # Starting the radio and loading code both use the flash.
            wifi.start(board)
            from ws28xx_board.api.server import serve

            board.start_network()
            gc.threshold(_COLLECT_AFTER_BYTES)
            await serve(board)
        except Exception as error:
            _report("The network failed", error)
        await asyncio.sleep_ms(10 * _RETRY_MS)


def _report(summary: str, cause: "Exception | str") -> None:
    if supervisor.on_trial and not isinstance(cause, str):
        supervisor.restart_soon()  # New firmware that fails is rolled back.
    try:
        log.error(summary)
        if not isinstance(cause, str):
            sys.print_exception(cause)
        with lazy.Visit():
            lazy.load("system.crash").record(summary, cause)
    except Exception:
        pass  # Out of memory or flash is the likely cause too, and the lights come first.
