"""A running light leaves the heap alone, even for the length of a call."""

import pytest

from tests.benchmarks import instructions, rv32

# A block that is freed at once never shows in gc.mem_alloc(). But past the threshold any
# allocation starts a collection, and that shows as garbage gone.
ON_BOARD = """
import c3, gc, time
from ws28xx_board import app

def collected_during(work):
    gc.threshold(-1)
    for _ in range(50):
        bytearray(32)
    before = gc.mem_alloc()
    gc.threshold(16)
    work()
    gc.threshold(-1)
    return gc.mem_alloc() != before

def three_seconds():
    for _ in range(100):
        board.tick()
        time.sleep_ms(30)

def large_call_frame(a=0, b=0, c=0, d=0, e=0, f=0, g=0, h=0, i=0, j=0, k=0, l=0):
    pass

board = app._power_on()
board.command(dict(REQUEST, light=board.lights[0].id))
board.save_now()
three_seconds()
print(collected_during(three_seconds), collected_during(large_call_frame))
"""


@pytest.mark.parametrize(
    ("chip", "change"),
    [
        ("ws2812b", {"effect": "Rainbow"}),
        ("ws2913", {"effect": "Fire"}),
        ("ws2815", {"transition_ms": 60_000}),
    ],
)
def test_steady_ticks_borrow_nothing_from_the_heap(chip, change):
    code = f"REQUEST = {instructions.SHINE | change}\n{ON_BOARD}"
    by_ticks, by_a_large_frame = rv32.run(code, instructions.settings_file(300, chip)).split()
    assert (by_ticks, by_a_large_frame) == ("False", "True")
