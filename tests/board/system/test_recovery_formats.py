"""The samples of what a board keeps so that it can recover."""

import shutil
from pathlib import Path

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

FORMATS = Path(__file__).parents[2] / "formats"


def test_after_three_lost_starts_the_lights_are_held_to_what_a_usb_port_gives():
    with SteppedBoard([strip(pixels=100, power_on="on")]) as board:
        board.power_off()
        shutil.copy(FORMATS / "starts_1.json", board.flash / "starts.json")
        board.power_on()
        levels = board.advance(1000)[-1].levels
        assert 300 < 12 * levels.sum() / 255 <= 400  # A WS2812B's channel draws 12 mA.
        assert "3 times" in board.action("status")["notices"][0]


def test_after_a_crash_the_settings_from_before_the_trial_run_and_the_newest_are_kept():
    with SteppedBoard([strip("Newest")], boot=False) as board:
        shutil.copy(FORMATS / "settings_1_before_trial.json", board.flash / "settings.old")
        board.eval("import machine; machine.RTC().memory(bytes([2])); boot()")
        assert list(board.ids) == ["Earlier"]
        assert board.action("get_settings")["settings"]["name"] == "Before"
        assert "Newest" in (board.flash / "settings.json").read_text()
        assert board.eval("len(board.api_key)") == 32
