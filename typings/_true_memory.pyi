"""The C module of the simulator's true-memory MicroPython."""

from collections.abc import Callable
from typing import Any

def set_ticks_ms(ticks: int) -> None:
    """Set the clock that asyncio's C half reads."""

def idf_add_region(capabilities: int, total_bytes: int, free_bytes: int) -> None: ...
def open_heap(code_percent: int) -> None:
    """From now on, what the firmware's code allocates goes to the firmware's heap.

    The chip's machine code is `code_percent` as long as this computer's.
    """

def as_firmware(function: Callable[..., Any], *arguments: object) -> Any:
    """Call a built-in function, and have it allocate in the firmware's heap."""

def idf_take(size: int) -> int:
    """Give a block's address, or 0."""

def idf_give(block: int) -> None: ...
def idf_regions() -> list[tuple[int, int, int, int, int]]:
    """Each one's capabilities, total, free bytes, largest block and least free bytes."""

def heap_figures() -> tuple[list[tuple[int, int, int]], int, int, int, int]:
    """The heap's fields of `Figures`."""
