"""The whole firmware at the edge of a board's memory: 32 bits, and a heap of 100 KB."""

import base64
import json
import random

from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard


async def test_1024_pixels_and_two_clients_leave_room_for_every_action():
    chance = random.Random(1)
    with SimulatedBoard([strip(pixels=1024, max_current_ma=9000)], bits=32, history=5) as board:
        async with Client(board) as client, Client(board):
            effects = (await client.call("describe"))["effects"]

            async def change_settings():
                settings = (await client.call("get_settings"))["settings"]
                settings["strips"][0].update(
                    gamma=chance.choice([2, 2.2]), skip=chance.randrange(3)
                )
                await client.call("set_settings", settings=settings)

            async def keep_a_look():
                await client.call("gradient", light=1, colors=[[255, 0, 0], [0, 0, 255]])
                await client.call("save_look", light=1, name="Kept")
                exported = await client.call("export_look", name="Kept")
                data = base64.b64decode("".join(exported["data"]))
                await client.call("import_look", data, look=exported["look"])
                await client.call("set_light", light=1, effect="Kept")

            async def reconnect():
                async with Client(board) as third:
                    for action in ("describe", "get_settings", "get_hardware", "status"):
                        await third.call(action)

            steps = [
                change_settings,
                keep_a_look,
                reconnect,
                lambda: client.call("set_pixels", chance.randbytes(3 * 1022), light=1),
                lambda: client.call("set_light", light=1, on=True, effect=chance.choice(effects)),
                lambda: client.call("alert", light=1, duration_ms=100),
                lambda: client.call("show_count", strip=1, duration_ms=100),
            ]
            for _ in range(6):
                for step in chance.sample(steps, len(steps)):
                    await step()
            status = await client.call("status")
            assert (status["notices"], status["last_crash"], board.boots) == ([], None, 1)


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
