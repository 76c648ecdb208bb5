"""Whatever reports on gives light, and a dim white stays white."""

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

DIM = [{"name": "Bright", "start": 0, "length": 50}, {"name": "Dim", "start": 50, "length": 10}]


def shown(board, light="Strip", **request):
    board.set_light(light, on=True, transition_ms=0, **request)
    board.advance(25)
    return np.array(board.pixels())


def painted(board, rgb, brightness, light="Strip"):
    board.action("gradient", light=light, colors=[rgb, rgb], brightness=brightness, transition_ms=0)
    board.advance(25)
    return np.array(board.pixels())


def most_ma(board, channel_ma=12):
    """By the WS2812B's figures."""
    return max(it.levels.sum() * channel_ma / 255 + len(it.levels) for it in board.frames())


@pytest.mark.parametrize("color", [{"kelvin": 2700}, {"rgb": [255, 167, 87]}, {"kelvin": 4000}])
@pytest.mark.parametrize("limit_ma", [None, 40, 13])
def test_warm_white_reads_as_warm_white_from_the_lowest_level_up(color, limit_ma):
    with SteppedBoard([strip(max_current_ma=limit_ma)], bits=32) as board:
        levels = np.array([shown(board, brightness=it, **color)[0] for it in range(1, 100)])
        red, green, blue = levels.T
        assert red[0] <= 4 and (blue > 0).all() and (green > blue).all()
        assert (green / red > 0.3).all() and (green / red < 0.8).all()
        assert (np.diff(levels, axis=0) >= 0).all()


def test_no_temperature_is_red_at_the_lowest_level():
    strips = [strip(), strip("W", 13, "sk6812_rgbw"), strip("WW", 14, "ws2805")]
    with SteppedBoard(strips) as board:
        for kelvin in range(2000, 6501, 150):
            for name in ("Strip", "W", "WW"):
                shown(board, name, kelvin=kelvin, brightness=1)
                pixel = board.pixels(name)[0]
                assert any(pixel[1:]) and max(pixel) <= 4, (name, kelvin, pixel)


@pytest.mark.parametrize("limit_ma", [500, 120, 72])
@pytest.mark.parametrize("dim", [{}, {"kelvin": 2700}, {"effect": "Rainbow"}, {"rgb": [0, 0, 40]}])
def test_a_dim_segment_stays_lit_beside_one_that_the_limit_holds_down(limit_ma, dim):
    with SteppedBoard([strip(pixels=60, max_current_ma=limit_ma, segments=DIM)], bits=32) as board:
        alone = shown(board, "Dim", brightness=23, **dim)[50:]
        board.set_light("Bright", on=True)
        frames = board.advance(400)
        assert all(frame.levels[50:].any(axis=1).all() for frame in frames)
        assert frames[-1].levels[:50].min() > 0
        if "kelvin" in dim and limit_ma > 72:
            assert (frames[-1].levels[50:] == alone).all()
        assert limit_ma - 12 < most_ma(board) <= limit_ma
        (status,) = board.action("status")["strips"]
        assert status["limited"] and status["current_ma"] == pytest.approx(most_ma(board), abs=12)


@pytest.mark.parametrize("chip", ["ws2812b", "sk6812_rgbw", "ws2913"])
@pytest.mark.parametrize("rgb", [[0, 100, 0], [48, 48, 48], [2, 0, 1], [90, 80, 0]])
def test_dark_paint_is_lit_like_the_same_solid_colour_and_never_falls(chip, rgb):
    with SteppedBoard([strip(chip=chip, pixels=2)], bits=32) as board:
        levels = np.array([painted(board, rgb, it)[0] for it in (1, 2, 8, 31, 50, 77, 128, 255)])
        assert levels.any(axis=1).all() and (np.diff(levels, axis=0) >= 0).all()
        if chip != "ws2913":
            assert (painted(board, rgb, 31) == shown(board, rgb=rgb, brightness=31)).all()


def test_each_painted_pixel_is_lit_all_through_a_fade_and_black_is_not():
    with SteppedBoard([strip(pixels=3)]) as board:
        board.action("set_pixels", bytes([255, 255, 255, 0, 100, 0, 0, 0, 0]), light="Strip")
        board.advance(300)
        board.set_light("Strip", brightness=1, transition_ms=1500)
        assert all(it.pixels[1][1] and not any(it.pixels[2]) for it in board.advance(1600))
        board.set_light("Strip", on=False)
        board.advance(300)
        assert not board.strip().levels.any()


@pytest.mark.parametrize("limit_ma", [None, 75])
def test_every_effect_gives_light_at_the_lowest_level(limit_ma):
    with SteppedBoard([strip(pixels=60, max_current_ma=limit_ma)], history=100) as board:
        for effect in board.action("describe")["effects"]:
            shown(board, effect=effect, brightness=1)
            frames = [frame for _ in range(6) for frame in board.skip(370)]
            assert any(frame.levels.any() for frame in frames), effect
        assert shown(board, effect="Sunrise").any()


@pytest.mark.parametrize(("spare_ma", "lit"), [(9, 60), (6, 42), (1, 7), (0, 0)])
@pytest.mark.parametrize("brightness", [1, 255])
def test_a_limit_too_low_for_a_step_on_every_pixel_lights_as_many_as_it_can(
    spare_ma, lit, brightness
):
    with SteppedBoard([strip(pixels=60, max_current_ma=60 + spare_ma)], bits=32) as board:
        for levels in shown(board, brightness=brightness), painted(board, [30] * 3, brightness):
            assert levels.all(axis=1).sum() == pytest.approx(lit, abs=1)
        assert most_ma(board) <= 60 + spare_ma
