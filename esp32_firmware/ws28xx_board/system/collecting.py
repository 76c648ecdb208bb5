"""Decides when garbage is collected. A collection takes about as long as three frames' work.

The heap cannot be compacted, and what lasts stays wherever garbage had left room for it. So garbage
may pile up only on a board with room to spare, and never while much that will last is made.
"""

import asyncio
import gc

from micropython import const

from ws28xx_board.system import memory

_OFTEN_BYTES = const(4096)
_SELDOM_BYTES = const(18_000)
_ROOMY_BYTES = const(40_000)  # still free with the small gaps filled
_SMALL_GAPS = const(384)
_TIDY_AFTER_MS = const(15)

_is_roomy = False
_tidier: "asyncio.Task[None] | None" = None


def tidy() -> int:
    """Collect between two pieces of work, so that the next needs no collection in its midst.

    Gives the bytes of garbage that it leaves.
    """
    gc.collect()
    gc.threshold(_SELDOM_BYTES if _is_roomy else _OFTEN_BYTES)
    # An object of over 16 bytes is placed by a search from the first gap on, however small that is.
    # Garbage in the gaps between the code lets the search begin after them.
    gaps = _SMALL_GAPS if _is_roomy else 0
    for gap in range(gaps):
        _ = (gap,)
    return 16 * gaps


def tidy_soon() -> None:
    global _tidier
    _tidier = _tidier or asyncio.create_task(_tidy_later())


async def _tidy_later() -> None:
    global _is_roomy, _tidier
    await asyncio.sleep_ms(_TIDY_AFTER_MS)
    _tidier = None
    was_resting = gc.threshold() < 0
    tidy()
    if was_resting:
        rest()
    await asyncio.sleep_ms(1)
    _is_roomy = memory.free_bytes() > _ROOMY_BYTES + (0 if _is_roomy else 16 * _SMALL_GAPS)


def rest() -> None:
    """Until an action. Frames and commands count as garbage much that they give back at once."""
    if _is_roomy:
        gc.threshold(-1)


def resume() -> int:
    """Before an action, end a `rest`. Gives 0 if there was none."""
    return tidy() if gc.threshold() < 0 else 0


def pack() -> None:
    """Until the next `tidy`, for work that makes much that will last."""
    gc.threshold(_OFTEN_BYTES)
