"""The heap and ESP-IDF's memory behind it. On an ordinary MicroPython the latter never runs out."""

import gc

from micropython import const

from . import clock, kinds, link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

try:
    import _true_memory

    TRUE = True
except ImportError:
    TRUE = False

_DEFAULT = const(1 << 12)
_PIECE_BYTES = const(128)
_HEADER_BYTES = const(4)
_AT_REST_BYTES = const(60_000)
_SKIP_MS = const(500)
RF_CALIBRATION_BYTES = const(1904)

chip: "dict[str, Any]" = {}  # a `true_memory.chips.Memory`
_held: "list[object]" = []
_hurry_ms = 0


def open_heap(first_ms: int) -> None:
    _true_memory.set_ticks_ms(first_ms)
    for region in chip["regions"]:
        _true_memory.idf_add_region(*region)
    _true_memory.open_heap(chip["code_percent"])
    _held.append(as_firmware(bytearray, chip["boot_heap_bytes"]))


def hurry(duration_ms: int) -> None:
    """Have the next waits skip so much time. Only this MicroPython lets asyncio's clock be set."""
    global _hurry_ms
    _hurry_ms = duration_ms


def skip_if_hurried() -> None:
    global _hurry_ms
    if _hurry_ms > 0:
        _hurry_ms -= _SKIP_MS
        _true_memory.set_ticks_ms(clock.ticks_add(clock.ticks_ms(), _SKIP_MS))
        clock.skip_us(1000 * _SKIP_MS)


def _call(function: "Any", *arguments: object) -> "Any":
    return function(*arguments)


as_firmware = _true_memory.as_firmware if TRUE else _call


def take(size: int) -> int:
    """A block of ESP-IDF's memory, or 0 if there is none."""
    return _true_memory.idf_take(size) if TRUE else 1


def give(block: int) -> None:
    if TRUE and block:
        _true_memory.idf_give(block)


def has_room(size: int) -> bool:
    """Take a block for a moment."""
    block = take(size)
    give(block)
    return bool(block)


def take_once(figure: str) -> bool:
    """Take that figure of the chip's for good, or as much of it as there is.

    The radio's memory is in many small pieces, which fill the small regions first.
    """
    while TRUE and chip[figure] > 0:
        if not take(_PIECE_BYTES):
            return False
        chip[figure] -= _PIECE_BYTES + _HEADER_BYTES
    return True


def abort(cause: str) -> None:
    print(cause)
    print("abort() was called: ESP-IDF has no memory left, and the board restarts")
    link.send(kinds.RESET)
    link.halt()


def regions(capabilities: int) -> "list[tuple[int, ...]]":
    """Each one's size, free bytes, largest block and least free bytes."""
    if not TRUE:  # No block, because this heap cannot grow and gc.mem_free() counts none.
        return [(100_000, _AT_REST_BYTES, 0, _AT_REST_BYTES)]
    return [
        region[1:]
        for region in _true_memory.idf_regions()
        if region[0] & capabilities == capabilities
    ]


def live_bytes() -> int:
    gc.collect()
    return gc.mem_alloc()


def figures() -> "list[Any]":
    """The fields of `true_memory.figures.Figures`."""
    gc.collect()
    return [_true_memory.heap_figures(), regions(_DEFAULT)]
