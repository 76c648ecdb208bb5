"""Reads how much memory there is. `budget` decides what it is used for."""

import asyncio
import gc

import esp32
from micropython import const

from ws28xx_board.system import flash

_PSRAM_BYTES = const(1_000_000)  # No internal region is as large.
_DOUBLED_BYTES = const(100_000)  # Each chip's first heap is less, and twice that is more.
_FOOTHOLD_ITEMS = const(5)
_SMALL_GAPS = const(384)
_COLLECT_AFTER_BYTES = const(12288)  # Garbage left to fill the heap would also fragment it.
_TIDY_AFTER_MS = const(15)
_STARVED_BYTES = const(5000)  # too little for one more connection

_foothold: "list[None]" = []
_tidier: "asyncio.Task[None] | None" = None


def claim_heap() -> int:
    """Make the heap take its second area now, while ESP-IDF has it whole. Give the free bytes."""
    global _foothold
    gc.collect()
    free = free_bytes()
    if gc.mem_alloc() + free < _DOUBLED_BYTES:
        _foothold = [None] * (free // 4 + 1)
        # It shrinks in place. An area is given back unless more than its first block is in use.
        while len(_foothold) > _FOOTHOLD_ITEMS:
            _foothold.pop()
    return free_bytes()


def tidy() -> None:
    """Collect between two pieces of work, so that the next needs no collection in its midst."""
    gc.collect()
    # An object of over 16 bytes is placed by a search from the first gap on, however small that is.
    # Garbage in the gaps between the code lets the search begin after them.
    for gap in range(_SMALL_GAPS):
        _ = (gap,)
    gc.threshold(_COLLECT_AFTER_BYTES + 16 * _SMALL_GAPS)


def put_off_collecting() -> None:
    """Until the next `tidy`, for a command. Most of what that takes it gives back at once."""
    gc.threshold(-1)
    tidy_soon()


def tidy_soon() -> None:
    global _tidier
    _tidier = _tidier or asyncio.create_task(_tidy_later())


async def _tidy_later() -> None:
    global _tidier
    await asyncio.sleep_ms(_TIDY_AFTER_MS)
    _tidier = None
    tidy()


def free_bytes() -> int:
    """`gc.mem_free()` also counts ESP-IDF's largest block, which is ours only if it is PSRAM."""
    flash.quiet()
    largest = max([region[2] for region in esp32.idf_heap_info(esp32.HEAP_DATA)])
    return gc.mem_free() - (largest if largest < _PSRAM_BYTES else 0)


def system_bytes() -> "tuple[int, int]":
    """What is free of the internal memory that Wi-Fi and RMT live on: now, and at its least."""
    flash.quiet()
    free = least = 0
    for region in esp32.idf_heap_info(esp32.HEAP_DATA):
        if region[0] < _PSRAM_BYTES:
            free += region[1]
            least += region[3]
    return free, least


def is_starved() -> bool:
    return system_bytes()[0] < _STARVED_BYTES
