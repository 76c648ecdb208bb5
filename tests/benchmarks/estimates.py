"""How many pixels a real board should manage, worked out from the counted instructions."""

import statistics

from tests.benchmarks.rows import markdown
from ws28xx_board.hardware.socs import SOCS

INSTRUCTIONS_A_US = 160 / 1.5  # 160 MHz, and a guess of 1.5 cycles for each instruction
WIRE_US_A_PIXEL = 30
RESET_US = 300
BOARDS = {
    "esp32": "ESP32",
    "esp32s2": "ESP32-S2",
    "esp32s3": "ESP32-S3",
    "esp32c3": "ESP32-C3",
    "esp32c6": "ESP32-C6",
}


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
    fast = min(pixels_at(30, each_frame, kinds["The median effect"]), details["most_pixels"])
    boards = [("Board", "Pixels at 30 frames/s", "Pixels that fit", "Strips in the background")]
    boards += [
        (name, f"{fast:,}", f"{details['most_pixels']:,}", f"up to {SOCS[soc].channels - 1}")
        for soc, name in BOARDS.items()
    ]
    return f"{markdown(speed)}\n\n{markdown(boards)}"
