"""The rows that are counted on RV32. They come out the same on every computer."""

import json
import statistics
from collections import namedtuple

from tests.benchmarks import rv32
from tests.benchmarks.rows import Row
from tests.support.board_base import KEY, strip
from ws28xx_board.settings.validate import validate
from ws28xx_tools.firmware import encode_settings

Cost = namedtuple("Cost", "mean most allocated_bytes")
SHINE = {"on": True, "brightness": 200, "transition_ms": 0}


def settings_file(pixels, chip="ws2812b"):
    # The limit is low enough to dim every frame, and the route is the one that long strips take.
    only = strip(pixels=pixels, chip=chip, max_current_ma=4 * pixels, route="bitstream")
    settings, _ = validate({"name": "Bench", "api_key": KEY, "strips": [only]}, "esp32c3")
    return {"settings.json": encode_settings(settings)}


def frame_costs(requests, pixels=1024, chip="ws2812b"):
    """For each `set_light` request in turn, the instructions a pixel of the frames that follow."""
    printed = rv32.run(f"import frames\nframes.measure({requests})", settings_file(pixels, chip))
    costs = []
    for line in printed.splitlines():
        total, most, frames, allocated_bytes = json.loads(line)
        costs.append(Cost(total / max(1, frames) / pixels, most / pixels, allocated_bytes))
    return costs


def _baseline_costs():
    """With the current limit that ours has, and with none."""
    printed = rv32.run("""
        from baseline import NeoPixel, rainbow
        from counter import instructions
        import gc
        gc.threshold(-1)  # MicroPython's default, which suits such a loop far better
        pixels = NeoPixel(1024)
        for spare_ma in 3072, None:
            print(sum(instructions(rainbow, pixels, n, 0.6, spare_ma) for n in range(4)) / 4096)
    """)
    return map(float, printed.split())


def _painter_cost():
    """The Rainbow effect's own share of a frame."""
    printed = rv32.run("""
        from array import array
        import micropython
        from counter import retired, since
        from ws28xx_board.effects import Painter
        painter = Painter("Rainbow", "Default", 0, 50, 1024)
        picture = array("I", range(1024))
        start = cost = 0  # A new name would need the heap.
        micropython.heap_lock()
        painter.draw(picture, 0, 1024, 0)
        start = retired()
        painter.draw(picture, 0, 1024, 33)
        cost = since(start)
        micropython.heap_unlock()
        print(cost)
    """)
    return int(printed)


def measure(details):
    names = rv32.run("from ws28xx_board import effects\nprint(*effects.names())").split()
    costs = frame_costs([SHINE | {"effect": name} for name in names])
    effects = dict(zip(names, costs, strict=True))
    dearest = max(effects, key=lambda name: effects[name].mean)
    rainbow = [SHINE | {"effect": "Rainbow"}]
    fade = SHINE | {"rgb": [255, 120, 30], "brightness": 5, "transition_ms": 60_000}
    _, fading = frame_costs([SHINE | {"rgb": [255, 120, 30]}, fade])
    (deep,) = frame_costs(rainbow, 400, "ws2913")
    (short,), (long,) = frame_costs(rainbow, 100), frame_costs(rainbow, 1000)
    baseline, unlimited = _baseline_costs()
    details["effects"] = {name: cost._asdict() for name, cost in effects.items()}
    details["rainbow_effect_alone"] = _painter_cost()
    details["each_pixel"] = (long.mean * 1000 - short.mean * 100) / 900
    details["each_frame"] = (short.mean - details["each_pixel"]) * 100

    unit = "a pixel"
    allocated_bytes = max(cost.allocated_bytes for cost in [*costs, fading, deep])
    return [
        Row("Rainbow, whole frame, 1024 pixels", effects["Rainbow"].mean, unit, at_most=200),
        Row(
            "The same picture from a `neopixel` loop",
            baseline,
            unit,
            note=f"{unlimited:,.0f} with no limit",
        ),
        Row("That loop against ours", baseline / effects["Rainbow"].mean, "times", at_least=100),
        Row("Median effect", statistics.median(cost.mean for cost in costs), unit, at_most=300),
        Row("Dearest effect", effects[dearest].mean, unit, at_most=600, note=dearest),
        Row("Dithered solid fade", fading.mean, unit, at_most=300),
        Row("WS2913 rainbow, 400 pixels", deep.mean, unit, at_most=300),
        Row("Rainbow, 100 pixels", short.mean, unit),
        Row("Rainbow, 1000 pixels", long.mean, unit, at_most=round(short.mean)),
        Row("Allocated in 5 s of frames, worst of the above", allocated_bytes, "bytes", at_most=0),
    ]
