"""`ws28xx update`, against the firmware on 32-bit MicroPython with a board's heap."""

import asyncio
import json
import random

import pytest

from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call, target
from ws28xx_board import VERSION
from ws28xx_tools import firmware, remote
from ws28xx_tools.commands import update
from ws28xx_tools.errors import UserError

FLASH = "__import__('sys').modules['standins.flash']"
HANG = "__import__('machine').WDT(timeout=500)\n        while True: pass"
RED = [(255, 0, 0)] * 3


@pytest.fixture
def board():
    with SimulatedBoard([strip(pixels=3)], bits=32) as board:
        call(board, "set_light", light=1, on=True, rgb=[255, 0, 0], brightness=255)
        yield board
        print(board.console)  # shown if a test failed


@pytest.fixture
def release(board, edit_firmware):
    """Make the command send version 9.0, and give `edit_firmware` for more changes."""
    edit_firmware("__init__.py", "VERSION = .*", 'VERSION = "9.0"')
    return edit_firmware


def version(board):
    return call(board, "describe")["firmware"]


def test_updates_last_and_keep_settings_and_light(board, release, ws28xx):
    settings = (board.flash / "settings.json").read_bytes()
    ws28xx("update", *target(board))
    assert version(board) == "9.0"
    release("__init__.py", "VERSION = .*", 'VERSION = "9.1"')
    ws28xx("update", *target(board))
    board.power_cut()

    assert version(board) == "9.1"
    assert (board.flash / "settings.json").read_bytes() == settings
    board.wait_for(lambda: board.pixels() == RED)
    status = call(board, "status")
    assert (status["notices"], status["last_crash"]) == ([], None)


@pytest.mark.parametrize(
    ("module", "old", "new", "trace"),
    [
        ("app.py", "_woken = False", "_woken = int('at import')", "ValueError"),
        ("board.py", "if self.relays", "if 1 // 0", 'ws28xx_board/board.py", line'),
        ("api/server.py", "PORT = 6053", "PORT = None", "The network failed"),
        ("app.py", "board.wake = _wake", HANG, "watchdog"),
    ],
    ids=["import", "rendering", "network", "hang"],
)
@pytest.mark.long
def test_firmware_that_fails_is_rolled_back(board, release, ws28xx, module, old, new, trace):
    release(module, old, new)
    assert f"went back to {VERSION}" in ws28xx("update", *target(board), status=1)
    printed = ws28xx("status", *target(board))
    assert "was rolled back" in printed
    assert trace in printed
    assert board.boots == 3
    board.wait_for(lambda: board.pixels() == RED)


def send(board):
    """An update with no confirmation, as when the computer goes to sleep."""

    async def run():
        async with remote.connect(remote.Address(board.host, board.port, board.key)) as connection:
            await update.install(connection)

    asyncio.run(run())


def test_firmware_that_nobody_confirms_is_rolled_back(board, release):
    send(board)
    board.wait_for(lambda: board.boots == 2 and board.listening)
    assert version(board) == "9.0"
    with pytest.raises(UserError, match="under way"):
        call(board, "update_begin")
    board.eval("from ws28xx_board.system import supervisor; supervisor.uptime_s = 119")
    board.wait_for(lambda: board.boots == 3 and board.listening)
    assert version(board) == VERSION


@pytest.mark.long
def test_power_cuts_during_an_update(board, release, ws28xx):
    total_steps = sum(map(len, firmware.build("x86").values()))
    for steps in random.Random(7).sample(range(total_steps), 3):
        board.eval(f"{FLASH}.steps_until_power_cut = {steps}")
        assert "was lost" in ws28xx("update", *target(board), status=1)
        board.power_cut()
        assert version(board) == VERSION
    ws28xx("update", *target(board))
    assert version(board) == "9.0"


def test_a_full_flash_is_reported_and_given_back(board, release, ws28xx):
    board.eval(f"{FLASH}.free_bytes = 20_000")
    assert "flash is full" in ws28xx("update", *target(board), status=1)
    assert [path.name for path in board.flash.glob("s*") if path.is_dir()] == ["slot_a"]
    assert (version(board), board.boots) == (VERSION, 1)


def test_firmware_that_arrives_altered_is_not_started(board, ws28xx, monkeypatch):
    digest = firmware.digest
    altered = {"ws28xx_board/app.mpy": b"M"}
    monkeypatch.setattr(firmware, "digest", lambda files: digest(files | altered))
    assert "differs from what was sent" in ws28xx("update", *target(board), status=1)
    assert "next" not in json.loads((board.flash / "slot.json").read_text())


def test_requests_out_of_order_or_out_of_bounds_are_refused(board):
    with pytest.raises(UserError, match="start it again"):
        call(board, "update_write", b"x", path="a.mpy", offset=0)
    assert call(board, "update_begin")["ready"]
    for path in ("../main.mpy", "/a.mpy", "a//b.mpy", "a.py", "a/" * 9 + "b.mpy", 7, None):
        with pytest.raises(UserError, match="inside the firmware"):
            call(board, "update_write", b"x", path=path, offset=0)
    with pytest.raises(UserError, match="start it again"):
        call(board, "update_write", b"x", path="a.mpy", offset=1)
    with pytest.raises(UserError, match="No complete firmware"):
        call(board, "update_commit", sha256=firmware.digest({}))


@pytest.mark.parametrize(
    ("mpy", "complaint"),
    [(0x2A06, "cannot load"), (0x2B07, "cannot load"), (0x1706, "does not support")],
)
def test_a_micropython_that_cannot_run_the_firmware_is_noticed(mpy, complaint):
    with pytest.raises(UserError, match=complaint):
        firmware.build_for(mpy)
