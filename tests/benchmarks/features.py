"""What each feature costs a board's heap, while it is off and while it is on."""

import asyncio
from dataclasses import dataclass, field

from tests.benchmarks.hooks import core_bytes
from tests.benchmarks.rows import Row
from tests.memory.layouts import layout, segments
from tests.memory.usage import in_use
from tests.support.simulated_board import SimulatedBoard

PIXELS = 60
OFF_BYTES = 200
_TIDE = b"def tide(painter):\n    painter.sweep(ONE, painter.clock(9000))\n"


@dataclass
class Feature:
    hooks: str = ""
    """The attributes and functions by which the rest of the firmware knows of it."""
    board: dict = field(default_factory=dict)
    strip: dict = field(default_factory=dict)
    calls: list = field(default_factory=list)
    """Each has an action, its data and its request."""


def _light(**request):
    return "set_light", b"", {"light": 1, "transition_ms": 0, **request}


FEATURES = {
    "Two segments": Feature("_is_divided may_play_on", strip={"segments": segments(PIXELS, 2)}),
    "Streams": Feature("receiver wants_ddp", board={"ddp": True}),
    "A relay": Feature("relay relays _switch_relays", strip={"relay": {"pin": 13, "settle_ms": 0}}),
    "One supply": Feature("supply", board={"max_current_ma": 2000}),
    "Wipes": Feature("wiper", strip={"on_off": "wipe"}),
    "In step": Feature("shared_clock", board={"in_step": True}),
    "A button": Feature("panel", board={"inputs": [{"name": "Door", "kind": "button", "pin": 18}]}),
    "An own palette": Feature(
        "own_palettes",
        board={"palettes": {"Mine": ["#ff0000", "#0000ff"]}},
        calls=[_light(palette="Mine")],
    ),
    "An own effect": Feature(
        "after_frames installed",
        calls=[("install_effect", _TIDE, {"name": "Tide"}), _light(effect="Tide")],
    ),
    "`group` and `mirror`": Feature("spread", strip={"group": 3, "mirror": True}),
    "A white die": Feature("white_die", strip={"chip": "sk6812_rgbw"}),
    "Route `pulses`": Feature("Pulses", strip={"route": "pulses"}),
    "Route `spi`": Feature("Spi", strip={"route": "spi"}),
}


def _live_bytes(feature):
    async def use(client):
        for action, data, request in feature.calls:
            await client.call(action, data, **request)

    settings = layout(str(PIXELS), **feature.board)
    settings["strips"][0] |= {"route": "bitstream"} | feature.strip
    with SimulatedBoard(settings, true_memory=True, history=10) as board:
        return asyncio.run(in_use(board, use)).live_bytes


def measure(details):
    plain, core = _live_bytes(Feature()), core_bytes()
    offs = [max(0, core - core_bytes(feature.hooks.split())) for feature in FEATURES.values()]
    rows = []
    for off, (name, feature) in zip(offs, FEATURES.items(), strict=True):
        on = _live_bytes(feature) - plain
        rows.append(Row(name, off, "off", at_most=OFF_BYTES, note=f"{on:,} on"))
    return rows
