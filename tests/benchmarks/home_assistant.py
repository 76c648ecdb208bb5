"""The rows that need real Home Assistant, which pytest's fixtures provide.

`measure` has pytest run this file. The functions named test_* only take the times.
"""

import asyncio
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from homeassistant.setup import async_setup_component

from tests.benchmarks.rows import Row
from tests.integration.conftest import add_board, start_board  # noqa: F401 (fixtures)
from tests.support.board_base import strip

BOARDS = 20
COLORS = [(255, 0, 0), (0, 0, 255)]


async def _time_ms(boards, command, rgb):
    """From calling `command` to the first changed pulse of the board that is last to show one."""
    before = [board.frames()[-1] for board in boards]
    started_ns = time.monotonic_ns()
    await command
    await asyncio.sleep(0.4 + random.random() / 50)  # Looking sooner would compete for the CPU.
    latest_ns = 0
    for board, old in zip(boards, before, strict=True):
        await board.until(lambda board=board: board.pixels() == [rgb] * 60)
        first = next(
            it for it in board.frames() if it.start_ns > old.start_ns and it.data != old.data
        )
        latest_ns = max(latest_ns, first.start_ns + board.simulation.host_minus_board_ns)
    return (latest_ns - started_ns) / 1e6


def _keep(name, times_ms):
    Path(os.environ["WS28XX_BENCH_FOLDER"], name).write_text(json.dumps(times_ms))


async def test_one_light(hass, add_board):  # noqa: F811
    hass.loop.set_debug(False)
    home = await add_board([strip("Shelf", pixels=60)])
    await home.board.until(home.board.frames)
    times_ms = []
    for rgb in COLORS * 20:
        command = home.call("light.turn_on", "light.shelf", rgb_color=rgb, brightness=255)
        times_ms.append(await _time_ms([home.board], command, rgb))
    _keep("light", times_ms)


async def test_scene(hass, add_board):  # noqa: F811
    hass.loop.set_debug(False)
    homes = [
        await add_board([strip(f"Strip {n}", pixels=60)], mac=bytes([2, 0, 0, 0, 0, n]))
        for n in range(BOARDS)
    ]
    scenes = [
        {
            "name": f"Scene {number}",
            "entities": {
                f"light.strip_{n}": {
                    "state": "on",
                    "brightness": 255,
                    "color_mode": "rgb",
                    "rgb_color": rgb,
                }
                for n in range(BOARDS)
            },
        }
        for number, rgb in enumerate(COLORS)
    ]
    assert await async_setup_component(hass, "scene", {"scene": scenes})
    await hass.async_block_till_done()
    times_ms = []
    for number, rgb in list(enumerate(COLORS)) * 5:
        command = homes[0].call("scene.turn_on", f"scene.scene_{number}")
        times_ms.append(await _time_ms([home.board for home in homes], command, rgb))
    _keep("scene", times_ms)


async def test_card(hass, add_board, hass_ws_client):  # noqa: F811
    hass.loop.set_debug(False)
    home = await add_board([strip("Shelf", pixels=300)])
    await home.call("light.turn_on", "light.shelf", effect="Rainbow")
    viewer = await hass_ws_client(hass)
    await viewer.send_json_auto_id({"type": "ws28xx/subscribe_pixels", "entity_id": "light.shelf"})
    assert (await viewer.receive_json())["success"]
    times_ms = []
    for _ in range(60):
        await viewer.receive_json()
        times_ms.append(time.monotonic_ns() / 1e6)
    _keep("card", times_ms)


def measure(details):
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(
            [sys.executable, "-m", "pytest", "-q", "--log-level=WARNING", __file__],
            env=os.environ | {"WS28XX_BENCH_FOLDER": folder},
            capture_output=True,
            text=True,
        )
        if run.returncode:
            raise RuntimeError(f"Home Assistant could not be timed:\n{run.stdout[-6000:]}")
        names = ("light", "scene", "card")
        light, scene, card = (json.loads(Path(folder, name).read_text()) for name in names)
    details["turn_on_ms"], details["scene_ms"] = light, scene
    return [
        Row(
            "`light.turn_on` to the first changed pulse, 60 pixels",
            statistics.median(light),
            "ms",
            at_most=10,
            note=f"median; slowest {max(light):.0f}",
        ),
        Row(
            f"A scene to the last of {BOARDS} boards",
            max(scene),
            "ms",
            at_most=200,
            note=f"slowest; median {statistics.median(scene):.0f}",
        ),
        Row(
            "The card's live picture, 300 pixels",
            1000 * (len(card) - 1) / (card[-1] - card[0]),
            "pictures/s",
            at_least=10,
        ),
    ]
