"""The whole firmware at the edge of a board's memory: 32 bits, and a heap of 100 KB."""

import json
import random

from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard


def long_strip():
    return SimulatedBoard([strip(pixels=1024, max_current_ma=9000)], bits=32, history=5)


async def _change_gamma(client, gamma):
    settings = (await client.call("get_settings"))["settings"]
    settings["strips"][0]["gamma"] = gamma
    await client.call("set_settings", settings=settings)


async def test_1024_pixels_and_two_clients_leave_room_for_every_kind_of_action():
    with long_strip() as board:
        async with Client(board) as client, Client(board) as other:
            for each in client, other:
                for action in ("describe", "get_settings", "get_hardware", "status"):
                    await each.call(action)
            await client.call("set_pixels", random.Random(1).randbytes(3 * 1024), light=1)
            await client.call("save_look", light=1, name="Kept")
            await client.call("export_look", name="Kept", start=900)
            await client.call("set_light", light=1, effect="Aurora")
            await _change_gamma(client, 2)
            await client.call("set_light", light=1, effect="Kept")
            await client.call("alert", light=1)
            await client.call("show_count", strip=1)
            status = await client.call("status")
            assert (status["notices"], status["last_crash"], board.boots) == ([], None, 1)


async def test_when_memory_runs_short_a_request_is_refused_and_the_strip_runs_on():
    chance = random.Random(2)
    with long_strip() as board:
        async with Client(board) as client:
            effects = (await client.call("describe"))["effects"]
            steps = [
                lambda: _change_gamma(client, chance.choice([2, 2.2])),
                lambda: client.call("set_pixels", chance.randbytes(3 * 1024), light=1),
                lambda: client.call("set_light", light=1, on=True, effect=chance.choice(effects)),
                lambda: client.call("save_look", light=1, name="Kept"),
                lambda: client.call("show_count", strip=1, pixels=2000, duration_ms=50),
            ]
            await client.call("set_light", light=1, on=True)
            for _ in range(60):
                try:
                    await chance.choice(steps)()
                except AssertionError as refusal:
                    assert "no_memory" in str(refusal)
            await client.call("set_light", light=1, effect="None", rgb=[0, 0, 255], brightness=1)
            await board.until(lambda: board.pixels() == [(0, 0, 1)] * 1024)
            assert board.boots == 1 and not client.stops


async def _set_pixel_count(client, pixels):
    await client.call("describe")  # or the board would end the connection on a change
    request = json.dumps({"settings": {"strips": [strip(pixels=pixels)]}})
    return (await client.call_text("set_settings", request))[0]


async def test_the_longest_strip_that_is_accepted_boots_plays_and_can_be_changed_again():
    with SimulatedBoard(bits=32, history=5) as board:
        async with Client(board) as client:
            pixels = 2400
            while not await _set_pixel_count(client, pixels):
                pixels -= 100
        assert pixels >= 1100
        board.power_cut()
        async with Client(board) as client:
            await client.call("set_light", light=1, on=True, effect="Rainbow")
            await board.until(lambda: any(board.pixels()[pixels - 1]))
            assert await _set_pixel_count(client, 10)


async def test_a_board_flashed_with_too_many_pixels_can_always_be_reached_and_mended():
    for pixels in (1400, 1700, 2000, 2300, 4096):
        with SimulatedBoard([strip(pixels=pixels)], bits=32, history=5) as board:
            async with Client(board) as client:
                assert await _set_pixel_count(client, 10), pixels
                assert (await client.call("status"))["notices"] == []
