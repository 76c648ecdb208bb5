"""What `ws28xx flash` wrote, run from MicroPython's own littlefs instead of from a folder."""

import contextlib
import json
import shutil
from pathlib import Path

from tests.support.board_base import KEY, strip
from tests.support.micropython import ROOT
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call, target
from tests.tools.usb.images import FILESYSTEM_OFFSET
from ws28xx_board import VERSION
from ws28xx_tools import firmware

STRIPS = [strip("Shelf", pixels=3)]
RED = [(255, 0, 0)] * 3


@contextlib.contextmanager
def running(chip):
    """Boot the chip's filesystem, and leave on the chip what the firmware wrote."""
    board = SimulatedBoard(STRIPS, bits=32)
    image = board.flash / "littlefs.img"
    image.write_bytes(chip.flash[FILESYSTEM_OFFSET:])
    shutil.rmtree(board.flash / "slot_a")
    shutil.copy(ROOT / "tests/support/standins/on_littlefs.py", board.flash / "main.py")
    with board:
        yield board
        board.power_off()
        chip.flash[FILESYSTEM_OFFSET:] = image.read_bytes()


def test_flash_update_roll_back_and_flash_again(chip, flash, ws28xx, edit_firmware, monkeypatch):
    monkeypatch.setitem(firmware.SOC_ARCHS, "esp32", "x86")  # This computer runs no Xtensa code.
    shipped = firmware.SOURCE
    settings = {"name": "Salón", "api_key": KEY, "strips": STRIPS}
    Path("home.json").write_text(json.dumps(settings))
    flash(chip, "--config", "home.json", "--ssid", "Café 📶", "--password", "00123456")

    with running(chip) as board:
        assert "Salón" in ws28xx("status", *target(board))
        call(board, "set_light", light=1, on=True, rgb=[255, 0, 0], brightness=255)
        call(board, "save_look", light=1, name="Red")
        edit_firmware("__init__.py", "VERSION = .*", 'VERSION = "9.0"')
        ws28xx("update", *target(board))
        edit_firmware("app.py", "_woken = False", "_woken = int('at import')")
        assert "went back to 9.0" in ws28xx("update", *target(board), status=1)
        board.wait_for(lambda: "Wi-Fi joined" in board.console)
        chip.console = f"{board.console}\r\n".encode()

    monkeypatch.setattr(firmware, "SOURCE", shipped)
    assert "joined Wi-Fi, at 127.0.0.1" in flash(chip, "--wait", 60)
    with running(chip) as board:
        board.wait_for(lambda: board.pixels() == RED)
        status = json.loads(ws28xx("status", *target(board), "--json"))
    assert (status["firmware"], status["looks"]) == (VERSION, ["Red"])
    assert (status["notices"], status["last_crash"]) == ([], None)
