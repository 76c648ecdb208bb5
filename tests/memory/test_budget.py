"""Settings that are accepted stay usable. Others are refused at once, with what would fit."""

import asyncio
import json
import re

import pytest

from tests.memory.household import IDF_AT_REST_BYTES, Household, true_board
from tests.memory.layouts import layout
from tests.memory.mixed_calls import MixedCalls

LONG = pytest.mark.long


def shaped(shape, soc, pixels, **last_strip):
    settings = layout(shape.format(pixels), soc)
    del settings["wifi"]
    settings["strips"][-1] |= {"pixels": pixels, **last_strip}
    return settings


@pytest.mark.parametrize("soc", ["esp32", pytest.param("esp32c3", marks=LONG)])
@pytest.mark.parametrize(
    ("shape", "last_strip"),
    [
        ("{}", {}),
        pytest.param("{}/16", {}, marks=LONG),
        pytest.param("4x300", {}, marks=LONG),
        pytest.param("{}", {"chip": "ws2913"}, marks=LONG),
        pytest.param("{}/2", {"chip": "sk6812_rgbw"}, marks=LONG),
    ],
    ids=str,
)
async def test_what_a_refusal_says_would_fit_is_fully_served(soc, shape, last_strip):
    with true_board("60", soc) as board:
        # The machine code for white dies takes a C3 a little below the usual figure.
        idf_bytes = 19 * 1024 if "rgbw" in last_strip.get("chip", "") else IDF_AT_REST_BYTES
        async with Household(board, idf_bytes) as home:
            before = home.settings
            refusal = await home.offer(shaped(shape, soc, 4096, **last_strip))
            assert refusal["error"] in ("no_memory", "too_large")
            assert (await home.call("get_settings"))["settings"] == before
            home.check_unharmed()

            pixels = int(re.search(r"fit with (\d+) pixels", refusal["message"])[1])
            assert await home.offer(shaped(shape, soc, pixels * 5 // 4, **last_strip))
            assert await home.offer(shaped(shape, soc, pixels, **last_strip)) is None
            calls = MixedCalls(home)
            await calls.every_effect()
            await calls.one_of_each()
        board.power_cut()
        async with Household(board) as home:
            assert await home.offer(shaped("{}", soc, 10)) is None


async def test_pulses_that_do_not_fit_are_refused_with_the_route_that_would():
    with true_board("60") as board:
        async with Household(board) as home:
            refusal = await home.offer(shaped("{}", "esp32", 300, route="pulses"))
            assert "would fit with route auto" in refusal["message"]


async def test_a_change_of_length_keeps_the_light():
    with true_board("60") as board:
        async with Household(board) as home:
            await home.call("set_light", light=1, on=True, rgb=[0, 255, 0], brightness=255)
            for pixels in 100, 1500, 60:
                home.settings["strips"][0]["pixels"] = pixels
                assert await home.offer(home.settings) is None
                await board.until(lambda n=pixels: board.pixels() == [(0, 255, 0)] * n)


@pytest.mark.parametrize("strips", ["4096", "8x1024/16"])
async def test_stored_settings_that_cannot_run_are_kept_and_can_be_mended(strips):
    with true_board(strips) as board:
        stored = json.loads((board.flash / "settings.json").read_bytes())
        async with Household(board) as home:
            assert "memory" in " ".join((await home.call("status"))["notices"])
            assert home.settings["strips"] == stored["strips"]
            assert json.loads((board.flash / "settings.json").read_bytes()) == stored
            assert await home.offer(shaped("{}", "esp32", 10)) is None
            await home.call("set_light", light=1, on=True)
            await board.until(lambda: any(board.pixels()[9]))


async def test_psram_lifts_the_limit():
    with true_board("60", psram=True) as board:
        async with Household(board) as home:
            assert await home.offer(shaped("{}", "esp32", 4096)) is None
            await home.call("set_light", light=1, on=True, effect="Rainbow")
            await board.until(lambda: any(board.pixels()[4095]))


@pytest.mark.parametrize("soc", ["esp32", "esp32c3"])
async def test_status_has_the_true_free_heap_and_the_least_that_esp_idf_has_had(soc):
    with true_board("1024", soc) as board:
        async with Household(board) as home:
            memory = await asyncio.to_thread(board.memory)
            status = await home.call("status")
            doubled_bytes = 2 * memory.areas[0].size
            assert status["free_bytes"] == pytest.approx(
                doubled_bytes - memory.live_bytes, abs=6000
            )
            assert status["least_system_bytes"] == pytest.approx(memory.idf_least_bytes, abs=4000)
