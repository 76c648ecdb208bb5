"""Tries a user's effect before it is stored, for some frames that no strip shows."""

import gc
from array import array
from time import ticks_diff, ticks_us

from micropython import heap_lock, heap_unlock

from ws28xx_board.effects.own import faults, loading
from ws28xx_board.effects.own.guard import Guard, allowed_ms
from ws28xx_board.effects.own.text import code_size, refusal
from ws28xx_board.effects.painter import Painter

PIXELS = 60
_MOST_HELD_BYTES = 8000
# After a restart, an effect's time begins at 2**28 ms.
_MOMENTS_MS = (0, 16, 700, 2300, 9100, 61_000, 3_600_000, 1 << 28, (1 << 29) - 1)


def try_out(source: bytes, function: str) -> "tuple[Guard, int, int]":
    """The effect, the bytes that it holds, and the µs of a typical frame. Or a Refusal."""
    _warm_up(source)
    gc.collect()
    before = gc.mem_alloc()
    guard = loading.load(source, function)
    gc.collect()
    # Other garbage may have gone meanwhile, but the code takes no more than its text.
    held_bytes = max(gc.mem_alloc() - before, code_size(source))
    if held_bytes > _MOST_HELD_BYTES:
        raise refusal(f"it holds {held_bytes} bytes, and may hold {_MOST_HELD_BYTES}", "too_large")
    out = array("I", range(PIXELS))
    times_us = []
    for intensity in (0, 50, 100):
        painter = painter_for(guard, "Default", 0xFFFFFF, intensity, PIXELS)
        times_us += [draw(guard, painter, out, time_ms) for time_ms in _MOMENTS_MS]
    frame_us = sorted(times_us)[len(times_us) // 2]
    if frame_us > 1000 * allowed_ms(PIXELS):
        reason = f"a frame takes {frame_us // 1000} ms, and may take {allowed_ms(PIXELS)}"
        raise refusal("it is too slow: " + reason)
    return guard, held_bytes, frame_us


def _warm_up(source: bytes) -> None:
    """The guard's code and the table of names grow once, and are not this effect's doing."""
    loading.failed("")
    try:
        loading.compiled(source)
    except Exception:
        pass  # Loading it will say why.


def painter_for(guard: Guard, palette: str, rgb: int, intensity: int, length: int) -> Painter:
    painter = Painter("Silk", palette, rgb, intensity, length)  # It has no palette of its own.
    painter.design = guard.draw
    return painter


def draw(guard: Guard, painter: Painter, out: "array[int]", time_ms: int) -> int:
    """One frame as a strip would draw it. Gives the µs that it took."""
    began_us = ticks_us()
    heap_lock()
    try:
        painter.draw(out, 0, len(out), time_ms)
    finally:
        heap_unlock()
    if guard.fault is not None:
        raise refusal(faults.of_guard(guard))
    return ticks_diff(ticks_us(), began_us)
