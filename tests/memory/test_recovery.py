"""No fault needs a ladder and a USB cable."""

import asyncio

import pytest

from tests.board.api.clients import Client
from tests.memory.household import Household, true_board
from ws28xx_tools.simulator.networks import AccessPoint

GREEN = {"light": 1, "on": True, "rgb": [0, 255, 0], "brightness": 255, "transition_ms": 0}
HOME = {"Home": "a password"}


def crash_at_output_to(board, pin):
    """From the next start, as a driver's abort() would."""
    (board.flash / "boot.py").write_text(f"""
from standins import kinds, link, memory
def send(kind, length=0, pin=0, value=0, second=0, send=link.send):
    if pin == {pin} and length:
        memory.abort("The driver failed")
    return send(kind, length, pin, value, second)
link.send = send
""")


async def saved_green(board):
    async with Client(board) as client:
        await client.call("set_light", **GREEN)
    await asyncio.to_thread(board.hurry, 8)
    await board.until((board.flash / "state.bin").exists)  # A save takes many steps.


async def settled(board, condition=lambda: True):
    """Wait until the board has stayed up for a while of its own time."""
    for _ in range(20):
        boots = board.boots
        await asyncio.to_thread(board.hurry, 20)
        if board.boots == boots and board.listening and condition():
            return
    raise AssertionError("The board does not settle")


async def ask(board, action, **request):
    async with Client(board) as client:
        return await client.call(action, **request)


async def test_the_light_returns_after_a_power_cut_with_no_network():
    with true_board("1024", networks=HOME) as board:
        await saved_green(board)
        board.drop_wifi()
        board.simulation.power_on()
        await board.until(lambda: board.pixels() == [(0, 255, 0)] * 1024)


async def test_an_absent_router_is_no_reason_to_restart():
    with true_board("60", networks=HOME) as board:
        await saved_green(board)
        board.drop_wifi()
        await asyncio.to_thread(board.hurry, 300)
        board.restore_wifi()
        await asyncio.to_thread(board.hurry, 70)
        async with Household(board):
            assert board.boots == 1


async def test_a_starved_network_stack_leads_to_a_save_and_a_restart():
    with true_board("300", tolerated=["bit-bang"]) as board:  # RMT starves too.
        async with Client(board) as client:
            await client.call("set_light", **GREEN)
        board.eval("from standins import memory\nfor _ in range(200): memory.take(500)")
        await asyncio.to_thread(board.hurry, 300)
        assert board.boots == 2
        await board.until(lambda: board.listening and board.pixels() == [(0, 255, 0)] * 300)
        status = await ask(board, "status")
        assert "memory" in " ".join([*status["notices"], status["last_crash"] or ""])


async def test_settings_that_crash_the_board_are_taken_back():
    board = true_board("60", strict=False)
    crash_at_output_to(board, 13)
    with board:
        await saved_green(board)
        settings = (await ask(board, "get_settings"))["settings"]
        client = await Client(board).__aenter__()
        moved = settings | {"strips": [settings["strips"][0] | {"pin": 13}]}
        asking = asyncio.create_task(client.call("set_settings", settings=moved))
        await board.until(lambda: board.simulation.memory_faults)
        await client.api.disconnect(force=True)
        asking.cancel()
        await asyncio.gather(asking, return_exceptions=True)
        await settled(board)
        assert (await ask(board, "get_settings"))["settings"]["strips"] == settings["strips"]
        assert board.pixels(4) == [(0, 255, 0)] * 60


async def test_a_wrong_wifi_password_is_taken_back():
    with true_board("60", networks=HOME) as board:
        async with Client(board) as client:
            settings = (await client.call("get_settings"))["settings"]
            wifi = {"ssid": "Home", "password": "a mistake"}
            await client.call("set_settings", settings=settings | {"wifi": wifi})
        board.power_cut()
        await settled(board, lambda: board.eval("__import__('network').WLAN().isconnected()"))
        assert (await ask(board, "status"))["notices"]


async def test_after_repeated_crashes_the_board_starts_without_strips_and_says_why():
    with true_board("60", strict=False) as board:
        await saved_green(board)
        settings = (await ask(board, "get_settings"))["settings"]
        crash_at_output_to(board, 4)
        board.simulation.power_on()
        await board.until(lambda: board.simulation.memory_faults)
        await settled(board)
        assert board.boots < 10
        assert "strips" in " ".join((await ask(board, "status"))["notices"])
        assert (await ask(board, "get_settings"))["settings"] == settings


@pytest.mark.parametrize(("supply_ma", "outcome"), [(600, "held to"), (100, "without strips")])
async def test_a_supply_too_weak_for_the_saved_light_is_named(supply_ma, outcome):
    with true_board("60", strict=False) as board:
        await saved_green(board)
        board.simulation.supply_ma = supply_ma  # The green takes 720.
        await board.until(lambda: outcome in board.console and board.listening)
        await settled(board)
        assert "supply" in " ".join((await ask(board, "status"))["notices"])
        assert any(board.pixels()[0]) == (outcome == "held to")


async def test_ctrl_c_at_the_serial_port_is_no_crash():
    with true_board("60") as board:
        for _ in range(4):
            boots = board.boots
            board.simulation.serial_write(b"\3")
            await board.until(lambda: board.simulation.at_prompt)
            board.simulation.expire_watchdog()
            await board.until(lambda n=boots: board.boots > n and board.listening)
        async with Household(board) as home:
            await home.call("set_light", **GREEN)
            await board.until(lambda: board.pixels() == [(0, 255, 0)] * 60)


async def test_the_strongest_access_point_is_joined():
    points = [AccessPoint("Home", "a password", dbm) for dbm in (-85, -40, -70)]
    with true_board("60", networks=points) as board:
        await settled(board)
        assert (await ask(board, "status"))["rssi_dbm"] == -40


async def test_an_s2_has_wifi_with_psram_and_keeps_its_light_without(tmp_path):
    with true_board("60", "esp32s2", psram=True, flash=tmp_path) as board:
        await saved_green(board)
    board = true_board("60", "esp32s2", flash=tmp_path)
    with board.simulation as simulation:
        simulation.power_on()
        await board.until(lambda: board.pixels() == [(0, 255, 0)] * 60 and "PSRAM" in board.console)
        assert board.boots == 1 and not simulation.memory_faults
