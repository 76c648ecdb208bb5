"""Orders of calls that leave a heap in pieces."""

import asyncio
import copy
import random

import pytest

from tests.memory.household import Household, true_board
from tests.memory.layouts import segments
from tests.memory.mixed_calls import MixedCalls

pytestmark = pytest.mark.parametrize(
    "soc", ["esp32", pytest.param("esp32c3", marks=pytest.mark.long)]
)


async def four_effects(home):
    parts = [light for light in home.lights if light not in home.strips]
    for light, effect in zip(parts[:4], ["Fire", "Aurora", "Comet", "Rainbow"], strict=True):
        await home.call("set_light", light=light, on=True, effect=effect)


async def test_sixteen_segments_are_added_one_by_one_then_renamed_and_saved(soc):
    with true_board("160", soc) as board:
        async with Household(board) as home:
            await home.call("set_light", light=1, on=True, effect="Rainbow")
            for part in segments(160, 16):
                settings = copy.deepcopy(home.settings)
                settings["strips"][0].setdefault("segments", []).append(part)
                await home.change(settings)
            assert len(home.lights) == 17
            home.settings["strips"][0]["name"] = "Renamed"
            await home.change(home.settings)
            await four_effects(home)
            await home.call("save_look", light=1, name="Four")
        board.power_cut()
        async with Household(board) as home:
            assert "Renamed" in home.clients[0].entities
            assert home.description["looks"] == ["Four"]
            home.settings["strips"][0]["name"] = "Once more"
            await home.change(home.settings)


async def test_settings_are_refused_while_garbage_holds_the_memory_that_they_need(soc):
    with true_board("1500", soc) as board:
        async with Household(board) as home:
            await home.call("set_light", light=1, on=True, effect="Rainbow")
            surplus = (await home.call("status"))["free_bytes"] - 14_000
            canvas = "from ws28xx_board.light.canvas import Canvas"
            await asyncio.to_thread(board.eval, f"{canvas}\nheld = Canvas({surplus * 4 // 13})")
            renamed = home.settings | {"name": "Renamed"}
            assert (await home.offer(renamed))["error"] == "no_memory"
            await home.frames(5)
            await asyncio.to_thread(board.eval, "held = None")
            assert await home.offer(renamed) is None


async def test_three_clients_that_return_at_once_fit_the_fullest_heap(soc):
    with true_board("768/8", soc, ddp=True) as board:
        async with Household(board) as home:
            await home.paint(1, b"\1\2\3" * 768)
            await four_effects(home)
            for _ in range(2):
                await home.call("restart")
                await home.return_after_restart()
                home.check_unharmed()


async def test_a_painted_look_returns_over_four_effects(soc):
    with true_board("800/4", soc) as board:
        async with Household(board) as home:
            ends = [[255, 0, 0], [0, 0, 255]]
            await home.call("gradient", light=1, colors=ends, brightness=255, transition_ms=0)
            await board.until(lambda: board.pixels()[::799] == [(255, 0, 0), (0, 0, 255)])
            await home.call("save_look", light=1, name="Gradient")
            for _ in range(5):
                await four_effects(home)
                await board.until(lambda: board.pixels()[::799] != [(255, 0, 0), (0, 0, 255)])
                await home.call("set_light", light=1, effect="Gradient", transition_ms=0)
                await board.until(lambda: board.pixels()[::799] == [(255, 0, 0), (0, 0, 255)])


@pytest.mark.parametrize("piece_pixels", [150, 1024])
async def test_every_pixel_is_painted_after_streams(soc, piece_pixels):
    picture = random.Random(1).choices([(255, 0, 0), (0, 255, 0), (0, 0, 255)], k=1024)
    with true_board("1024", soc, ddp=True) as board:
        async with Household(board) as home:
            await home.stream((1, 2, 3))
            await home.call("end_stream")
            await home.call("set_light", light=1, effect="Fire")
            await home.frames(5)
            await home.stream((4, 5, 6))
            await home.call("end_stream")
            await home.paint(1, b"".join(map(bytes, picture)), piece_pixels)
            await board.until(lambda: board.pixels() == picture)


@pytest.mark.long
@pytest.mark.timeout(3600)
@pytest.mark.parametrize("strips", ["600/4", "800/4", "1024/4", "1024"])
async def test_400_mixed_calls_all_succeed(soc, strips, request):
    with true_board(strips, soc, ddp=strips == "1024") as board:
        async with Household(board) as home:
            await MixedCalls(home, strips).run(request.config.getoption("calls", None) or 400)


async def test_effects_keep_no_other_code_alive(soc):
    """Each takes under 1 KB. The table of effects, which is loaded beside them, takes over 3."""
    with true_board("160/16", soc) as board:
        async with Household(board) as home:
            parts = [light for light in home.lights if light not in home.strips]
            await home.call("set_light", light=1, on=True, brightness=255, transition_ms=0)
            before = await at_rest(board)
            for light, effect in zip(parts, home.description["effects"], strict=False):
                await home.call("set_light", light=light, effect=effect, transition_ms=0)
            assert await at_rest(board) - before < 16 * 800


async def at_rest(board):
    """The least of a few looks, for one may catch the board as it saves."""
    await asyncio.to_thread(board.hurry, 8)
    looks = []
    for _ in range(4):
        await asyncio.sleep(0.2)
        looks.append(await asyncio.to_thread(board.live_bytes))
    return min(looks)
