"""Runs in MicroPython in place of app.py: the render loop, moved by `SteppedBoard`."""

import binascii
import gc
import json
import sys

from standins import clock, remote

board = None
changes = []
_due_ms = 0


def boot():
    global board
    gc.threshold(2048)  # as the launcher does: it keeps the heap in one piece while loading
    from ws28xx_board import app
    from ws28xx_board.boot import recovery

    board = remote.names["board"] = app._power_on()
    recovery.forget_cuts()  # as a start that lasts a few seconds does
    board.wake = _wake
    board.on_change = lambda light, tuned: changes.append(light and light.id)
    _tick()


def _wake():
    global _due_ms
    _due_ms = clock.ticks_ms()


def _tick():
    global _due_ms
    wait_ms = board.tick()
    if wait_ms <= 0:
        clock.sleep_us(50)  # a turn of the event loop is not free
    _due_ms = clock.ticks_add(clock.ticks_ms(), max(0, wait_ms))


def advance(duration_ms):
    end_ms = clock.ticks_add(clock.ticks_ms(), duration_ms)
    while (left_ms := clock.ticks_diff(end_ms, clock.ticks_ms())) > 0:
        wait_ms = clock.ticks_diff(_due_ms, clock.ticks_ms()) if board else left_ms
        if wait_ms > 0:
            clock.sleep_ms(min(wait_ms, left_ms))
        else:
            _tick()


def skip(duration_ms):
    clock.sleep_ms(duration_ms)
    _tick()


def action(name, request, data):
    from ws28xx_board import actions
    from ws28xx_board.actions import table
    from ws28xx_board.errors import Refusal

    entry = next(entry for known, entry, _ in table.ACTIONS if known == name)
    try:
        steps = actions.run(board, entry, request, [binascii.a2b_base64(data)])
        body = list(steps)[-1]
        answer = {"answer": json.loads(b"".join(body)) if isinstance(body, tuple) else body}
    except Refusal as refusal:
        answer = {"refusal": [refusal.message, refusal.path, refusal.code]}
    _tick()
    return answer


def reports():
    return [(light.id, light.name, light.report()) for light in board.lights]


def take_changes():
    taken = changes[:]
    changes.clear()
    return taken


def main():
    sys.path.insert(0, "slot_a")
    for function in (boot, advance, skip, action, reports, take_changes):
        remote.names[function.__name__] = function
    while True:
        remote.answer()
