"""How many pixels a real board should manage, worked out from the counted instructions."""

import statistics

from tests.benchmarks.rows import markdown

INSTRUCTIONS_A_US = 160 / 1.5  # 160 MHz, and a guess of 1.5 cycles for each instruction
WIRE_US_A_PIXEL = 30
RESET_US = 300


def pixels_at(frames_a_second, each_frame, each_pixel):
    """The most pixels on one blocking strip, to the nearest ten below. Costs are instructions."""
    spare_us = 1e6 / frames_a_second - RESET_US - each_frame / INSTRUCTIONS_A_US
    return int(spare_us / (WIRE_US_A_PIXEL + each_pixel / INSTRUCTIONS_A_US)) // 10 * 10


def table(details):
    each_frame = details["each_frame"]
    costs = {name: cost["mean"] - each_frame / 1024 for name, cost in details["effects"].items()}
    kinds = {
        "Rainbow": costs["Rainbow"],
        "The median effect": statistics.median(costs.values()),
        "The dearest effect": max(costs.values()),
    }
    speed = [("Showing", "Pixels at 30 frames/s", "At 20 frames/s")]
    speed += [
        (kind, *(f"{pixels_at(rate, each_frame, cost):,}" for rate in (30, 20)))
        for kind, cost in kinds.items()
    ]
    return markdown(speed)
