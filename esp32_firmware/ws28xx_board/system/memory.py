"""Reads how much memory there is. `budget` decides what it is used for."""

import gc

import esp32
from micropython import const

from ws28xx_board.system import flash

_PSRAM_BYTES = const(1_000_000)  # No internal region is as large.
_DOUBLED_BYTES = const(100_000)  # Each chip's first heap is less, and twice that is more.
_FOOTHOLD_ITEMS = const(5)
_STARVED_BYTES = const(5000)  # too little for one more connection

_foothold: "list[None]" = []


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
