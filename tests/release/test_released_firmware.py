"""Nothing that the release stored is lost by an update, and it can always be gone back to."""

import json
import shutil

import pytest

from tests.support.board_base import strip
from tests.support.release import KNOWN_VIOLATIONS, ROOT, ReleasedBoard, released_command
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call, target
from ws28xx_board import VERSION
from ws28xx_tools.cli import main

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
SHELF, LEFT, DESK = 1, 2, 3
SETTINGS = {
    "name": "Salón",
    "wifi": {"ssid": "Café 📶", "password": "00123456"},
    "ddp": True,
    "strips": [
        strip(
            "Shelf",
            pixels=6,
            gamma=1,
            transition_ms=0,
            max_current_ma=2000,
            segments=[{"name": "Left", "start": 0, "length": 2, "reverse": True}],
        ),
        strip("Desk", 5, "ws2815", 3, gamma=1, reverse=True, relay={"pin": 13, "settle_ms": 0}),
    ],
}
LOOKS = ["Flag", "Lagerfeuer 🔥"]
PICTURE = {"Shelf": [GREEN] * 2 + [RED] * 2 + [BLUE] * 2, "Desk": [BLUE] * 3}


def live_on(board):
    """Store an effect as a look, a painting as another, and end on `PICTURE`."""
    call(board, "set_light", light=DESK, on=True, effect="Fire", speed=70, intensity=20)
    call(board, "save_look", light=DESK, name=LOOKS[1])
    call(board, "set_light", light=DESK, effect="None", rgb=BLUE, brightness=255)
    paint = bytes(RED * 4 + BLUE * 2)
    call(board, "set_pixels", paint, light=SHELF, brightness=255)
    call(board, "save_look", light=SHELF, name=LOOKS[0])
    call(board, "set_light", light=LEFT, on=True, rgb=GREEN, brightness=255)
    wait_for_picture(board)


def wait_for_picture(board):
    board.wait_for(lambda: {name: board.pixels(name) for name in PICTURE} == PICTURE)


def belongings(board):
    stored = json.loads((board.flash / "settings.json").read_bytes())
    return {
        "settings": call(board, "get_settings")["settings"],
        "secrets": [stored["wifi"], stored["api_key"]],
        "names": sorted(call(board, "describe")["looks"]),
        "looks": [call(board, "export_look", name=name) for name in LOOKS],
    }


def assert_holds(new, old, where="belongings"):
    """All of `old` is in `new`, which may have gained keys."""
    if isinstance(old, dict):
        for key in old.keys() - {"format"}:
            assert_holds(new[key], old[key], f"{where}.{key}")
    elif isinstance(old, list):
        for index, pair in enumerate(zip(new, old, strict=True)):
            assert_holds(*pair, f"{where}[{index}]")
    else:
        assert new == old, where


def running_slot(board):
    return json.loads((board.flash / "slot.json").read_bytes())["slot"]


def assert_healthy(board):
    status = call(board, "status")
    assert (status["notices"], status["last_crash"]) == ([], None)


def test_an_update_loses_nothing_and_neither_does_going_back():
    with ReleasedBoard(SETTINGS, bits=32) as board:
        launcher = (board.flash / "main.py").read_bytes()
        live_on(board)
        before = belongings(board)

        assert main(["update", *target(board)]) == 0
        board.power_cut()
        assert (running_slot(board), call(board, "describe")["firmware"]) == ("slot_b", VERSION)
        assert (board.flash / "main.py").read_bytes() == launcher
        wait_for_picture(board)
        assert_holds(belongings(board), before)
        assert_healthy(board)
        call(board, "set_light", light=SHELF, on=True, effect="Flag")
        board.wait_for(lambda: board.pixels("Shelf") == [RED] * 4 + [BLUE] * 2)

        # Now every file is the new firmware's own.
        call(board, "set_settings", settings=before["settings"] | {"name": "Renamed"})
        live_on(board)
        boots = board.boots
        call(board, "restart")
        board.wait_for(lambda: board.boots > boots and board.listening)
        board.power_off()
        # As main.py leaves it when it gives a firmware up.
        (board.flash / "slot.json").write_text('{"format": 1, "slot": "slot_a"}')
        board.power_on()
        assert "Renamed" in released_command("status", *target(board))
        assert call(board, "describe")["firmware"] == "0.1.0"
        assert main(["update", *target(board)]) == 0
        assert sorted(call(board, "describe")["looks"]) == LOOKS


@pytest.mark.parametrize(
    "sample", sorted((ROOT / "tests/formats").glob("flash_*/")), ids=lambda path: path.name
)
def test_the_release_is_reachable_on_every_stored_format(sample):
    key = json.loads((sample / "settings.json").read_bytes())["api_key"]
    board = ReleasedBoard({"api_key": key, "strips": []}, bits=32, strict=False)
    shutil.copytree(sample, board.flash, dirs_exist_ok=True)
    with board:
        assert call(board, "status")["last_crash"] is None
        assert "ready" in call(board, "update_begin")


def test_the_released_command_drives_this_firmware(tmp_path):
    backup = tmp_path / "backup.json"
    with SimulatedBoard(SETTINGS, bits=32, tolerated=KNOWN_VIOLATIONS) as board:
        live_on(board)
        before = belongings(board)
        assert "Shelf: 6 x ws2812b on GPIO4" in released_command("status", *target(board))
        released_command("backup", *target(board), backup)
        call(board, "delete_look", name="Flag")
        call(board, "set_settings", settings={"strips": before["settings"]["strips"][:1]})
        released_command("restore", *target(board), backup, "--yes")
        assert_holds(belongings(board), before)

        released_command("update", *target(board))
        assert (running_slot(board), call(board, "describe")["firmware"]) == ("slot_b", "0.1.0")


def test_a_backup_by_the_release_goes_onto_this_firmware(tmp_path):
    backup = tmp_path / "backup.json"
    with ReleasedBoard(SETTINGS, bits=32) as board:
        live_on(board)
        before = belongings(board)
        released_command("backup", *target(board), backup)
        assert main(["status", *target(board)]) == 0
        assert main(["backup", *target(board), str(tmp_path / "by-this-command.json")]) == 0
    with SimulatedBoard({"wifi": SETTINGS["wifi"], "strips": []}, bits=32) as board:
        assert main(["restore", *target(board), str(backup), "--yes"]) == 0
        assert_holds(belongings(board), before)
