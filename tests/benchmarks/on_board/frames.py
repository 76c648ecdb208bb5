"""What the frames of a running light cost: all that `Board.tick` does, for as long as it takes."""

import gc
import json
import time

import c3
from counter import retired, since

from ws28xx_board import app

_SETTLE_MS = 1100
_MEASURE_MS = 5000


def _run(board, duration_ms):
    """Instructions in all, those of the dearest frame, the frames sent, and bytes allocated."""
    total = most = 0
    first_frame = c3.frames
    allocated = gc.mem_alloc()
    started_ms = time.ticks_ms()
    while time.ticks_diff(time.ticks_ms(), started_ms) < duration_ms:
        start = retired()
        wait_ms = board.tick()
        cost = since(start)
        total += cost
        most = max(most, cost)
        time.sleep_ms(wait_ms)
    allocated = gc.mem_alloc() - allocated
    return total, most, c3.frames - first_frame, allocated


def measure(requests):
    """Print a line of JSON for each of these `set_light` requests."""
    board = app._power_on()
    light = board.lights[0].id
    for request in requests:
        board.command(dict(request, light=light))
        board.save_now()
        _run(board, _SETTLE_MS)
        gc.collect()
        gc.disable()
        figures = _run(board, _MEASURE_MS)
        gc.enable()
        print(json.dumps(figures))
