"""The running firmware: the lights first, then Wi-Fi and the API around them."""

import asyncio

from micropython import const

from ws28xx_board.api.server import serve
from ws28xx_board.board import Board
from ws28xx_board.boot import recovery, start
from ws28xx_board.system import collecting, memory, supervisor, tracebacks, wifi
from ws28xx_board.system.crash import record

_RETRY_MS = const(1000)

_sleeper: "asyncio.Task[None] | None" = None  # the render task, between two ticks
_woken = False


def main(crash: str = "", on_trial: bool = False) -> None:
    """Run for ever. The launcher says why the last run crashed, and if this one is a trial."""
    supervisor.on_trial = on_trial
    try:
        board = _power_on(crash)
        board.wake = _wake
        asyncio.create_task(_render(board))  # noqa: RUF006 (MicroPython keeps its tasks)
        asyncio.create_task(_serve(board, crash))  # noqa: RUF006
        asyncio.run(supervisor.run(board))
    except KeyboardInterrupt:
        supervisor.stand_down()
        raise
    except Exception as error:
        raise RuntimeError("\n".join(tracebacks.lines_of(error)))


def _power_on(crash: str = "") -> Board:
    board = Board(memory.claim_heap())
    start.power_on(board, crash)
    collecting.tidy()
    return board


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
    # Queued behind the first tick, so that the lights do not wait for any of this.
    if crash:
        _report("Restarted after a crash", crash)
    asyncio.create_task(recovery.watch(board))  # noqa: RUF006
    while wifi.station:
        try:
            wifi.check(board)
            board.start_network()
            await serve(board)
        except Exception as error:
            _report("The network failed", error)
        await asyncio.sleep_ms(10 * _RETRY_MS)


def _report(summary: str, cause: "Exception | str") -> None:
    if supervisor.on_trial and not isinstance(cause, str):
        supervisor.restart_soon()  # New firmware that fails is rolled back.
    try:
        record(summary, cause)
    except Exception:
        print(summary)  # Out of memory or flash is the likely cause too, and the lights come first.
