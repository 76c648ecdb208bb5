import itertools
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import PowerCut, SteppedBoard
from ws28xx_board.errors import Refusal

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
PART = [{"name": "Part", "start": 1, "length": 2}]
SAMPLE = Path(__file__).parents[2] / "formats" / "flash_1"


def state_saves(board):
    return [it for it in board.flash_writes if it.operation == "rename" and "state" in it.path]


def test_the_last_state_comes_back_and_no_frame_at_boot_is_brighter():
    with SteppedBoard([strip(pixels=5, segments=PART)], bits=32) as board:
        board.action("gradient", light="Strip", colors=[RED, BLUE], brightness=70)
        board.set_light("Part", kelvin=2345, brightness=33, speed=7, palette="Gold")
        board.advance(5000)
        before, reports = board.strip().levels.copy(), board.reports()
        seen = len(board.frames())
        board.power_cut()
        board.advance(1500)
        assert board.reports() == reports
        levels = np.array([frame.levels for frame in board.frames()[seen:]])
        assert (levels <= before).all() and (levels[-1] == before).all()


@pytest.mark.parametrize(
    ("power_on", "was_on", "lit"),
    [("restore", False, False), ("on", False, True), ("on", True, True), ("off", True, False)],
)
@pytest.mark.parametrize("segments", [[], PART])
def test_power_on(power_on, was_on, lit, segments):
    with SteppedBoard([strip(pixels=4, power_on=power_on, segments=segments)]) as board:
        board.set_light("Strip", on=was_on, rgb=GREEN)
        board.advance(5000)
        board.power_cut()
        assert any(frame.levels.any() for frame in board.advance(500)) == lit
        assert board.pixels() == [GREEN if lit else DARK] * 4
        board.set_light("Strip", on=True)
        assert board.advance(500)[-1].pixels == [GREEN] * 4


def test_a_burst_is_saved_once_within_five_seconds_of_its_end():
    with SteppedBoard([strip(pixels=60, route="pulses")]) as board:
        for brightness in range(1, 101):
            board.advance(100)
            board.set_light("Strip", on=True, effect="Rainbow", brightness=brightness)
        last_ms = board.now_ms
        board.advance(10_000)
        (save,) = state_saves(board)
        assert save.time_ms - last_ms < 5000
        board.set_light("Strip", brightness=100)
        board.advance(10_000)
        assert len(state_saves(board)) == 1, "a command that changes nothing wears no flash"


def test_commands_that_never_pause_are_still_saved():
    with SteppedBoard(history=10) as board:
        for second in range(65):
            board.set_light("Strip", on=True, brightness=1 + second, transition_ms=0)
            board.advance(1000)
        assert len(state_saves(board)) == 2


def test_a_full_flash_is_a_notice_and_saving_is_tried_again():
    with SteppedBoard() as board:
        board.fill_flash(10)
        board.set_light("Strip", on=True, rgb=RED)
        with pytest.raises(Refusal, match="flash is full"):
            board.action("save_look", light="Strip", name="Red")
        assert board.advance(6000)[-1].pixels == [RED] * 8
        assert "flash is full" in board.eval("board.notices")[0]
        board.fill_flash(None)
        board.advance(61_000)
        assert board.eval("board.notices") == board.action("describe")["looks"] == []
        board.power_cut()
        assert board.advance(500)[-1].pixels == [RED] * 8


def _save_state(board):
    board.action("set_pixels", bytes(BLUE), light=1)
    board.eval("board.save_now()")


def _save_look(board):
    board.action("set_pixels", bytes(BLUE), light=1)
    board.action("save_look", light=1, name="Look")


def _shown(board, **request):
    board.set_light(1, **request)
    board.advance(400)
    return board.pixels(4)[0]


@pytest.mark.parametrize(
    ("save", "read", "old", "new"),
    [
        (_save_state, _shown, RED, BLUE),
        (_save_look, lambda board: _shown(board, effect="Look"), RED, BLUE),
        (
            lambda board: board.action("set_settings", settings={"strips": [strip("New", 4)]}),
            lambda board: next(iter(board.ids)),
            "Strip",
            "New",
        ),
    ],
    ids=["state", "look", "settings"],
)
@pytest.mark.long
def test_a_cut_at_any_byte_of_a_save_leaves_the_old_or_the_new(save, read, old, new):
    with SteppedBoard([strip(pixels=1)], strict=False, history=10) as board:
        board.action("set_pixels", bytes(RED), light=1)
        board.action("save_look", light=1, name="Look")
        board.eval("board.save_now()")
        stored = ["settings.json", "settings.bak", "state.bin", *board.flash.glob("looks/*")]
        files = {board.flash / name: (board.flash / name).read_bytes() for name in stored}
        results = []
        for steps in itertools.count():
            board.cut_power_after(steps)
            try:
                save(board)
                break
            except PowerCut:
                board.power_on()
            results.append(read(board))
            assert board.eval("board.notices") == []
            if results[-1] == new:
                board.power_off()
                for path, content in files.items():
                    path.write_bytes(content)
                board.power_on()
        board.power_cut()
        results.append(read(board))
        assert len(results) > 150
        assert [value for value, _ in itertools.groupby(results)] == [old, new]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:40],
        lambda data: data.replace(b'"format": 1', b'"format": 2'),
        lambda data: data.replace(b'"brightness": 255', b'"brightness": -5'),
        lambda data: data.replace(b'"pixels": 8', b'"pixels": "x"'),
        lambda data: bytes(range(256)),
    ],
)
def test_a_damaged_state_file_is_a_notice_and_the_lights_work(damage):
    with SteppedBoard() as board:
        board.action("progress", light="Strip", percent=50)
        board.advance(5000)
        board.power_off()
        file = board.flash / "state.bin"
        file.write_bytes(damage(file.read_bytes()))
        board.power_on()
        assert "saved state" in board.eval("board.notices")[0]
        assert _shown(board, on=True, rgb=GREEN) == GREEN


def test_the_files_of_format_1_open_whole():
    with SteppedBoard(bits=32) as board:
        board.power_off()
        shutil.copytree(SAMPLE, board.flash, dirs_exist_ok=True)
        board.power_on()
        stored = json.loads((SAMPLE / "settings.json").read_text())
        del stored["wifi"], stored["api_key"]
        assert board.action("get_settings")["settings"] == stored
        assert board.eval("[board.notices, board.wifi['ssid'], board.looks]") == [
            [],
            "Home",
            ["Glow", "Soirée 🎉"],
        ]
        assert board.reports() == {
            "Shelf": (True, 200, 0xFFFFFF, 0, "Painted + segments", 50, 50, "Default"),
            "Left": (True, 255, 0xFFFFFF, 6500, "None", 50, 50, "Default"),
            "Cove": (False, 99, 0x102030, 0, "Glow", 70, 20, "Gold"),
        }
        board.set_light("Shelf", effect="Painted", brightness=255)
        board.advance(1000)
        assert board.pixels("Shelf")[:4] == [GREEN] * 4
        board.set_light("Shelf", effect="Soirée 🎉")
        board.advance(1000)
        assert board.pixels("Shelf")[:4] == [RED, RED, BLUE, BLUE]
