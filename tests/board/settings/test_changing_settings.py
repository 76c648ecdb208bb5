"""New settings apply with no reboot. Refused ones leave the board as it was."""

import json

import pytest

from tests.support.board_base import KEY, strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

RED = (255, 0, 0)
DARK = (0, 0, 0)


def change(board, index=0, **changes):
    settings = board.action("get_settings")["settings"]
    settings["strips"][index].update(changes)
    return board.action("set_settings", settings=settings)


def light_red(board, name="Strip"):
    board.set_light(name, on=True, rgb=list(RED), transition_ms=0)
    board.advance(50)


@pytest.mark.parametrize("route", ["pulses", "bitstream"])
def test_a_lit_strip_is_lengthened_and_renamed_without_a_blink(route):
    with SteppedBoard([strip(pixels=2, route=route)]) as board:
        light_red(board)
        seen = len(board.frames())
        change(board, pixels=4, name="Longer")
        board.advance(1500)
        assert board.ids == {"Longer": 1}
        assert {tuple(frame.pixels) for frame in board.frames(4)[seen:]} == {(RED,) * 4}


def test_pixels_that_are_dropped_go_dark():
    strips = [strip("A", 4, pixels=4), strip("B", 13, pixels=2)]
    with SteppedBoard(strips, physical={4: {"pixels": 4}}) as board:
        light_red(board, "A")
        light_red(board, "B")
        board.action("set_settings", settings={"strips": [strip("A", 4, pixels=2)]})
        board.advance(50)
        assert board.pixels(4) == [RED, RED, DARK, DARK]
        assert board.pixels(13) == [DARK, DARK]


def test_a_fade_on_another_strip_runs_on():
    with SteppedBoard([strip("A", 4), strip("B", 13, gamma=1)]) as board:
        board.set_light("B", on=True, transition_ms=10_000)
        board.advance(2000)
        change(board, pixels=3)
        board.advance(3000)
        assert board.pixels("B")[0][0] == pytest.approx(128, abs=3)


def test_a_new_segment_joins_what_the_strip_shows():
    with SteppedBoard() as board:
        light_red(board)
        change(board, segments=[{"name": "Left", "start": 0, "length": 3}])
        board.advance(50)
        assert board.pixels() == [RED] * 8
        assert board.reports()["Left"] == board.reports()["Strip"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [({"chip": "x"}, "invalid"), ({"pin": 7}, "invalid"), ({"pixels": 4096}, "no_memory")],
)
def test_refused_settings_change_nothing(changes, code):
    with SteppedBoard(bits=32, heap_kb=80) as board:
        light_red(board)
        before = board.action("get_settings")
        with pytest.raises(Refusal) as caught:
            change(board, **changes)
        assert caught.value.code == code
        assert board.action("get_settings") == before
        assert board.advance(1100)[-1].pixels == [RED] * 8


def test_a_full_flash_refuses_new_settings_and_keeps_the_old():
    with SteppedBoard() as board:
        light_red(board)
        board.fill_flash(20)
        with pytest.raises(Refusal, match="flash is full"):
            change(board, gamma=1, name="New")
        assert board.advance(1100)[-1].pixels == [RED] * 8
        assert list(board.ids) == ["Strip"]
        board.power_cut()
        assert list(board.ids) == ["Strip"]


def test_a_stale_revision_is_a_conflict():
    with SteppedBoard() as board:
        stale = board.action("get_settings")
        assert change(board, pixels=3)["revision"] != stale["revision"]
        with pytest.raises(Refusal) as caught:
            board.action("set_settings", **stale)
        assert caught.value.code == "conflict"


def test_secrets_are_kept_but_never_given_out():
    wifi = {"ssid": "Home", "password": "hunter2hunter2"}
    with SteppedBoard({"wifi": wifi, "strips": [strip()]}) as board:
        answers = json.dumps([change(board, pixels=3), board.action("get_settings")])
        assert "hunter2" not in answers and KEY not in answers
        stored = json.loads((board.flash / "settings.json").read_text())
        assert (stored["wifi"], stored["api_key"]) == (wifi, KEY)


@pytest.mark.parametrize("damage", [b"", b'{"name": "x", "str', b"\xff\xfe\x00", b"[]", None])
def test_damaged_settings_fall_back_to_the_last_good_copy(damage):
    with SteppedBoard() as board:
        change(board, name="Newest")
        board.power_off()
        file = board.flash / "settings.json"
        file.unlink() if damage is None else file.write_bytes(damage)
        board.power_on()
        assert list(board.ids) == ["Newest"]
        assert "last good copy" in board.eval("board.notices")[0]


def test_a_board_whose_strips_do_not_fit_still_starts_and_can_be_mended():
    with SteppedBoard([strip(pixels=4096)], bits=32, heap_kb=90) as board:
        assert board.ids == {}
        assert "4096 pixels" in board.eval("board.notices")[0]
        assert board.eval("len(board.api_key)") == 32
        change(board, pixels=5)
        light_red(board)
        assert board.pixels() == [RED] * 5
        assert board.eval("board.notices") == []


def test_auto_takes_pulses_for_short_strips_and_bitstream_for_long_ones():
    strips = [strip("Short", 4, pixels=30), strip("Long", 13, pixels=600)]
    with SteppedBoard(strips) as board:
        assert board.action("describe")["routes"] == {"1": "pulses", "2": "bitstream"}
