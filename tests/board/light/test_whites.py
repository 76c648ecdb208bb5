"""White dies that a colour sets itself: `rgbw`, and the WS2805's two."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

SAMPLE = Path(__file__).parents[2] / "formats" / "state_1_rgbw.bin"
HALVES = [{"name": "Left", "start": 0, "length": 1}, {"name": "Right", "start": 1, "length": 1}]


def shown(board, light="Strip", **request):
    board.set_light(light, on=True, transition_ms=0, **request)
    board.advance(25)
    return board.pixels()[0]


@pytest.mark.parametrize("chip", ["sk6812_rgbw", "ws2814"])
def test_each_of_the_four_channels_goes_to_its_own_die(chip):
    with SteppedBoard([strip(chip=chip, pixels=2, dead_pixels=[1])], bits=32) as board:
        for rgbw in [(255, 0, 0, 255), (255, 255, 255, 0), (0, 0, 0, 255), (255,) * 4, (0,) * 4]:
            assert shown(board, rgbw=list(rgbw)) == rgbw
            assert board.pixels()[1] == (0, 0, 0, 0)
        assert shown(board, rgbw=[255, 128, 0, 128]) == (255, 56, 0, 56)
        assert shown(board, rgbw=[255, 0, 0, 255], brightness=1) == (1, 0, 0, 1)
        assert shown(board, rgb=[255, 255, 255], brightness=255) == (0, 0, 0, 255)


def test_a_strip_with_no_white_die_mixes_it_in_and_says_so():
    with SteppedBoard([strip(gamma=1)]) as board:
        assert shown(board, rgbw=[255, 0, 0, 255]) == (255, 128, 128)
        assert board.reports()["Strip"].rgb == 0xFF8080


@pytest.mark.parametrize(
    "wrong", [{"rgbw": [1, 2, 3]}, {"rgbw": [0, 0, 0, 256]}, {"rgbw": [0] * 4, "kelvin": 3000}]
)
def test_a_wrong_rgbw_is_refused(wrong):
    with SteppedBoard() as board, pytest.raises(Refusal, match="rgbw"):
        board.set_light("Strip", **wrong)


def test_segments_looks_and_a_power_cut_keep_the_white():
    with SteppedBoard([strip(chip="sk6812_rgbw", pixels=2, segments=HALVES)], bits=32) as board:
        shown(board, rgbw=[255, 0, 0, 255])
        shown(board, "Right", rgbw=[255, 255, 255, 0])
        both = [(255, 0, 0, 255), (255, 255, 255, 0)]
        assert board.pixels() == both
        board.action("save_look", light="Strip", name="Mixed")
        shown(board, effect="Fire")
        shown(board, effect="Mixed")
        assert board.pixels() == both
        board.advance(5000)
        board.power_cut()
        board.advance(400)
        assert board.pixels() == both


def test_the_stored_sample_of_a_white_opens():
    with SteppedBoard([strip(chip="sk6812_rgbw", pixels=1)]) as board:
        board.power_off()
        shutil.copy(SAMPLE, board.flash / "state.bin")
        board.power_on()
        board.advance(400)
        assert board.pixels() == [(255, 0, 0, 255)]


@pytest.mark.parametrize("chip", ["sk6812_rgbw", "ws2805"])
def test_no_die_jumps_between_any_two_kinds_of_light(chip):
    looks = [
        {"rgbw": [0, 0, 0, 255]},
        {"rgb": [255, 255, 255]},
        {"rgbw": [255, 255, 255, 0]},
        {"kelvin": 3000},
        {"effect": "Colorloop", "speed": 0},
        {"rgbw": [0, 0, 0, 255]},
        {"effect": "Painted"},
        {"kelvin": 2000},
        {"on": False},
    ]
    with SteppedBoard([strip(chip=chip, pixels=2)], bits=32) as board:
        board.advance(25)
        for look in looks:
            board.set_light("Strip", **{"on": True, "transition_ms": 1200, **look})
            board.advance(1300)
        assert np.abs(np.diff([it.levels for it in board.frames()], axis=0)).max() < 16


@pytest.mark.parametrize(("chip", "channel_ma"), [("ws2814", 15.5), ("ws2805", 20)])
def test_the_limit_and_the_estimate_count_the_white_dies(chip, channel_ma):
    with SteppedBoard([strip(chip=chip, pixels=20, max_current_ma=300)], bits=32) as board:
        for color in ({"rgbw": [255] * 4}, {"kelvin": 4000}, {"rgbw": [0, 0, 0, 255]}):
            board.set_light("Strip", on=True, **color)
            drawn_ma = [20 + it.levels.sum() * channel_ma / 255 for it in board.advance(300)]
            assert 285 < drawn_ma[-1] <= max(drawn_ma) <= 300
            estimate_ma = board.action("status")["strips"][0]["current_ma"]
            assert estimate_ma == pytest.approx(drawn_ma[-1], abs=4)


@pytest.mark.parametrize(("warm_k", "cool_k"), [(2700, 6500), (3000, 6000)])
def test_a_ws2805_mixes_a_temperature_from_its_two_whites_by_mireds(warm_k, cool_k):
    settings = strip(chip="ws2805", pixels=1, white_kelvin=[warm_k, cool_k])
    with SteppedBoard([settings], bits=32) as board:
        for kelvin in (warm_k, 3500, 4000, 5000, cool_k):
            *colors, warm, cool = shown(board, kelvin=kelvin)
            assert colors == [0, 0, 0] and warm + cool == pytest.approx(255, abs=1)
            assert 255 / (warm / warm_k + cool / cool_k) == pytest.approx(kelvin, rel=0.01)
        red, green, blue, warm, cool = shown(board, kelvin=2400)
        assert red > green >= blue == cool == 0 and warm > 60
        levels = [shown(board, kelvin=3500, brightness=it) for it in range(1, 256, 3)]
        assert any(levels[0]) and (np.diff(levels, axis=0) >= 0).all()


@pytest.mark.parametrize(("order", "wire"), [("rgbwc", "ff0000ff00"), ("grbcw", "00ff0000ff")])
def test_a_ws2805_takes_five_bytes_in_its_order(order, wire):
    with SteppedBoard([strip(chip="ws2805", pixels=1, color_order=order)]) as board:
        sent = 0
        for color in ({"rgb": [255, 0, 0]}, {"kelvin": 2700}):
            shown(board, **color)
            sent |= int.from_bytes(board.frames()[-1].data)
        assert f"{sent:010x}" == wire
        assert shown(board, rgb=[255, 255, 255]) == (0, 0, 0, 0, 255)
        for channel in range(5):
            board.action("show_channel", strip="Strip", channel=channel)
            assert list(map(bool, board.advance(25)[-1].data)) == [it == channel for it in range(5)]
