"""A shortage at the worst moment costs neither the light nor a change of settings."""

from tests.board.api.clients import Client
from tests.memory.household import true_board
from tests.memory.layouts import layout
from tests.support.simulated_board import SimulatedBoard

EFFECTS = ("Rainbow", "Fire", "Scanner", "Silk")


async def test_settings_change_on_a_full_heap_while_effects_run_under_the_boards_limit():
    with SimulatedBoard(layout("1024/4", max_current_ma=5000), true_memory=True) as board:
        async with Client(board) as client:
            settings = (await client.call("get_settings"))["settings"]
            for segment, effect in zip(settings["strips"][0]["segments"], EFFECTS, strict=True):
                await client.call("set_light", light=segment["id"], on=True, effect=effect)
            answer = await client.call("set_settings", settings=settings | {"name": "Hall"})
            assert answer["settings"]["name"] == "Hall"
            shown = board.pixels()
            await board.until(lambda: board.pixels() != shown)
        assert board.boots == 1 and "failed" not in board.console


async def test_a_radio_that_cannot_start_leaves_the_light_on_and_is_tried_again(tmp_path):
    with true_board("60", flash=tmp_path) as board:
        async with Client(board) as client:
            await client.call("set_light", light=1, on=True, rgb=[0, 255, 0], brightness=255)
            await client.call("restart")
        await board.until(lambda: board.boots == 2 and board.listening)
        (tmp_path / "boot.py").write_text("""
import network
def fail(*arguments):
    raise OSError("WiFi Out of Memory")
network.WLAN.__init__ = fail
""")
        board.simulation.power_on()
        await board.until(lambda: "Wi-Fi could not start" in board.console or board.boots > 3)
        await board.until(lambda: board.pixels() == [(0, 255, 0)] * 60)
        assert board.boots == 3
        (tmp_path / "boot.py").unlink()
        board.eval("from ws28xx_board.system import supervisor\nsupervisor.uptime_s = 299")
        await board.until(lambda: board.boots == 4 and board.listening)
