"""The whole firmware looking after itself, in real time on 32-bit MicroPython."""

import pytest

from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call

SETTINGS = {"wifi": {"ssid": "Home"}, "strips": [strip(pixels=3, transition_ms=0)]}
BLUE = [(0, 0, 255)] * 3


@pytest.fixture
def board():
    with SimulatedBoard(SETTINGS, bits=32) as board:
        yield board
        print(board.console)  # shown if a test failed


def light_blue(board):
    call(board, "set_light", light=1, on=True, rgb=[0, 0, 255], brightness=255)
    board.wait_for(lambda: board.pixels() == BLUE)


def test_a_restart_saves_the_lights_first_and_is_no_crash(board):
    light_blue(board)
    call(board, "restart")
    board.wait_for(lambda: board.boots == 2 and board.listening)
    board.wait_for(lambda: board.pixels() == BLUE)
    assert call(board, "status")["last_crash"] is None


def test_the_watchdog_ends_a_hang_and_the_crash_outlasts_a_power_cut(board):
    board.eval(
        "import asyncio, machine\n"
        "async def hang():\n"
        "    machine.WDT(timeout=300)\n"
        "    while True: pass\n"
        "asyncio.create_task(hang())"
    )
    board.wait_for(lambda: board.boots == 2 and board.listening)
    board.power_cut()
    assert "watchdog" in call(board, "status")["last_crash"]


def test_rendering_outlives_an_exception_and_records_it_once(board):
    board.eval(
        "from ws28xx_board.board import Board\n"
        "tick, failures = Board.tick, []\n"
        "Board.tick = lambda board: failures.append(1) or 1 // 0"
    )
    board.wait_for(lambda: board.eval("len(failures)") >= 2)
    board.eval("Board.tick = tick")
    light_blue(board)
    assert "ZeroDivisionError" in call(board, "status")["last_crash"]
    assert (board.console.count("Rendering failed"), board.boots) == (1, 1)


def test_the_board_can_wake_the_render_loop(board):
    board.eval(
        "from ws28xx_board.board import Board\n"
        "ticks = []\n"
        "Board.tick = lambda board: ticks.append(board) or 3_600_000"
    )
    board.wait_for(lambda: board.eval("len(ticks)"))
    before = board.eval("len(ticks)")
    board.eval("ticks[0].wake()")
    board.wait_for(lambda: board.eval("len(ticks)") == before + 1)


def test_an_effect_runs_on_while_wifi_is_away(board):
    call(board, "set_light", light=1, on=True, effect="Rainbow")
    board.wait_for(lambda: "Wi-Fi joined" in board.console)
    board.drop_wifi()
    board.wait_for(lambda: "Wi-Fi network not found" in board.console)
    shown = board.pixels()
    board.wait_for(lambda: board.pixels() != shown)
    board.restore_wifi()
    board.wait_for(lambda: board.console.count("Wi-Fi joined") == 2)
    assert call(board, "status")["rssi_dbm"] == -55
    assert board.boots == 1


@pytest.mark.parametrize("effect", [None, "Rainbow"])
def test_the_loops_allocate_nothing(board, effect):
    board.rig.tolerated = ("heap",)  # This test itself measures it during frames.
    if effect:
        call(board, "set_light", light=1, on=True, effect=effect)
        board.wait_for(lambda: any(write.path == "state.bin" for write in board.flash_writes))
    board.eval(
        "import asyncio, gc\n"
        "async def measure():\n"
        "    while True:  # Some spans see a clean-up, or a job of every few seconds.\n"
        "        before = gc.mem_alloc()\n"
        "        await asyncio.sleep_ms(1100)\n"
        "        print('grew by', gc.mem_alloc() - before, 'bytes')\n"
        "asyncio.create_task(measure())"
    )
    board.wait_for(lambda: "grew by 0 bytes" in board.console)
