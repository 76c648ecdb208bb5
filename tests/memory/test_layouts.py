"""The strips that people own are fully served in an ESP32's and a C3's memory, with no PSRAM."""

import asyncio

import pytest

from tests.memory.household import Household, true_board
from tests.memory.layouts import layout
from tests.memory.mixed_calls import MixedCalls
from tests.support.release import ReleasedBoard
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import target
from ws28xx_tools.cli import main

SOCS = ("esp32", "esp32c3")
LAYOUTS = (
    "60",
    "138",
    "2x60",
    "4x60",
    "8x60",
    "4x300",
    "160/16",
    "300/16",
    "768/8",
    "1024/8",
    "1500",
)
WITH_STREAMS = {"esp32": ("60", "768/8", "1500"), "esp32c3": ("60", "1024/8", "1500")}
# Around 100 pixels a background frame's buffers are at their largest.
LENGTHS = (1, 60, 100, 138, 1024)
MORE_LENGTHS = (*range(20, 200, 15), *range(300, 1501, 200))


def cases(quick, *values):
    """Each on both chips. Those that are not `quick`, and all on the C3, are left to CI."""
    return [
        pytest.param(soc, each, marks=() if soc == "esp32" and each in quick else pytest.mark.long)
        for soc in SOCS
        for each in values
    ]


def pytest_generate_tests(metafunc):
    if "pixels" in metafunc.fixturenames:
        every = metafunc.config.getoption("every_length", False)
        lengths = sorted({*LENGTHS, *(range(1, 1501) if every else MORE_LENGTHS)})
        metafunc.parametrize(("soc", "pixels"), cases(LENGTHS, *lengths))


async def test_a_strip_of_any_length_plays_and_comes_back_after_a_power_cut(soc, pixels):
    with true_board(str(pixels), soc) as board:
        async with Household(board) as home:
            calls = MixedCalls(home, pixels)
            await calls.effect()
            await calls.change_strip()
            await home.paint(1, b"\0\0\xff" * pixels)
            await home.call("save_look", light=1, name="Blue")
            await home.call("set_light", light=1, effect="Rainbow", transition_ms=0)
            await home.frames()
            await asyncio.to_thread(board.hurry, 8)  # until it saves
            state = board.flash / "state.bin"
            await board.until(lambda: state.exists() and b'"Rainbow"' in state.read_bytes())
        board.power_cut()
        async with Household(board) as home:
            assert home.clients[0].state("Strip").effect == "Rainbow"
            await home.call("set_light", light=1, effect="Blue", transition_ms=0)
            await board.until(lambda: board.pixels() == [(0, 0, 255)] * pixels)


@pytest.mark.timeout(3600)
@pytest.mark.parametrize(("soc", "strips"), cases(("8x60", "300/16", "768/8"), *LAYOUTS))
async def test_everything_works_in_any_order_with_three_clients(soc, strips, request):
    with true_board(strips, soc, ddp=strips in WITH_STREAMS[soc]) as board:
        async with Household(board) as home:
            calls = MixedCalls(home, f"{soc} {strips}")
            await calls.every_effect()
            await calls.one_of_each()
            await calls.run(request.config.getoption("calls", None) or 40)


@pytest.mark.parametrize("soc", ["esp32", pytest.param("esp32c3", marks=pytest.mark.long)])
async def test_a_staircase_with_wipes_and_two_sensors_is_fully_served(soc):
    sensors = [
        {"name": f"At {pin}", "kind": "motion", "pin": pin, "light": "Strip"} for pin in (5, 21)
    ]
    settings = layout("280/14", soc, inputs=sensors)
    settings["strips"][0] |= {"on_off": "wipe", "step_by_step": True}
    with SimulatedBoard(settings, true_memory=True, soc=soc, history=20) as board:
        async with Household(board) as home:
            calls = MixedCalls(home)
            await calls.every_effect()
            await calls.one_of_each()


@pytest.mark.parametrize(("soc", "strips"), cases(("768/8", "1024/8"), *LAYOUTS))
async def test_a_running_board_accepts_it_with_no_leniency(soc, strips):
    settings = layout(strips, soc, ddp=strips in WITH_STREAMS[soc])
    with true_board("60", soc) as board:
        async with Household(board) as home:
            assert await home.offer(settings) is None


async def _update(board):
    assert await asyncio.to_thread(main, ["update", *target(board)]) == 0


@pytest.mark.parametrize(("soc", "strips"), cases(("300/16",), "8x60", "300/16", "1024/8", "1500"))
async def test_a_busy_board_takes_an_update(soc, strips):
    with true_board(strips, soc, ddp=strips in WITH_STREAMS[soc]) as board:
        async with Household(board) as home:
            await MixedCalls(home).every_effect()
            await home.clients.pop().api.disconnect()  # The sender is the third.
            await _update(board)
            await home.return_after_restart()
            await home.frames()


@pytest.mark.parametrize(("soc", "strips"), cases(("300",), "300", "1024"))
async def test_the_release_takes_this_firmware_as_an_update(soc, strips):
    with true_board(strips, soc, kind=ReleasedBoard) as board:
        await _update(board)
        async with Household(board) as home:
            await MixedCalls(home).one_of_each()
