"""Brightness, colour and temperature, as the virtual chips show them."""

import itertools

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard


def shown(board, **request):
    board.set_light(1, on=True, transition_ms=0, **request)
    board.advance(5)
    return board.pixels()[0]


@pytest.mark.parametrize(
    ("chip", "more"),
    [
        ("ws2812b", {}),
        ("ws2812b", {"white_balance": [0.4, 0.3, 0.2], "gamma": 2.8}),
        ("ws2913", {}),
        ("ws2816", {}),
    ],
)
@pytest.mark.parametrize("rgb", [[255, 255, 255], [255, 120, 30], [0, 0, 40]])
def test_every_brightness_gives_light_never_less_and_reads_back(chip, more, rgb):
    with SteppedBoard([strip(chip=chip, pixels=1, **more)], bits=32) as board:
        below = (0, 0, 0)
        for brightness in range(1, 256):
            pixel = shown(board, rgb=rgb, brightness=brightness)
            assert any(pixel)
            assert all(now >= then for now, then in zip(pixel, below, strict=True))
            assert board.reports()["Strip"].brightness == brightness
            below = pixel


@pytest.mark.parametrize(("chip", "full"), [("ws2812b", 255), ("ws2913", 65535)])
def test_levels_follow_gamma_and_dim_colours_keep_their_hue(chip, full):
    linear = np.array([1, (160 / 255) ** 2.2, (60 / 255) ** 2.2])
    with SteppedBoard([strip(chip=chip, pixels=1)]) as board:
        assert shown(board, rgb=[255, 255, 255], brightness=255) == (full,) * 3
        for brightness in (1, 3, 10, 25, 64, 128, 255):
            pixel = np.array(shown(board, rgb=[255, 160, 60], brightness=brightness))
            assert abs(pixel[0] / full - (brightness / 255) ** 2.2) < 1.3 / 255
            # No other whole steps come closer to the hue.
            assert np.abs(pixel - pixel[0] * linear).max() <= 0.501


def test_gamma_one_sends_levels_as_they_are():
    with SteppedBoard([strip(pixels=1, gamma=1.0)]) as board:
        for level in range(1, 256, 7):
            assert shown(board, rgb=[level, 255 - level, 3], brightness=255) == (
                level,
                255 - level,
                3,
            )
            assert shown(board, rgb=[255, 0, 0], brightness=level) == (level, 0, 0)


def test_black_stays_black():
    with SteppedBoard() as board:
        board.set_light("Strip", on=True, rgb=[0, 0, 0], brightness=1)
        board.advance(500)
        board.set_light("Strip", brightness=255, transition_ms=2000)
        board.advance(2500)
        assert not any(frame.levels.any() for frame in board.frames())


def test_brightness_zero_is_off_and_keeps_the_level():
    with SteppedBoard() as board:
        shown(board, brightness=90)
        assert shown(board, brightness=0) == (0, 0, 0)
        assert board.reports()["Strip"][:2] == (False, 90)


def black_body(kelvin):
    """Linear sRGB on the Planckian locus, by the cubic spline of Kim and others (2002)."""
    t = 1000 / kelvin
    if kelvin <= 4000:
        x = -0.2661239 * t**3 - 0.2343589 * t**2 + 0.8776956 * t + 0.179910
    else:
        x = -3.0258469 * t**3 + 2.1070379 * t**2 + 0.2226347 * t + 0.240390
    if kelvin <= 2222:
        y = -1.1063814 * x**3 - 1.34811020 * x**2 + 2.18555832 * x - 0.20219683
    elif kelvin <= 4000:
        y = -0.9549476 * x**3 - 1.37418593 * x**2 + 2.09137015 * x - 0.16748867
    else:
        y = 3.0817580 * x**3 - 5.87338670 * x**2 + 3.75112997 * x - 0.37001483
    to_srgb = [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
    return np.dot(to_srgb, [x, y, 1 - x - y])


def test_temperature_follows_the_black_body_and_reads_back():
    with SteppedBoard([strip(chip="ws2913", pixels=1)]) as board:
        pixels = []
        for kelvin in [*range(2000, 6500, 173), 6500]:
            pixels.append(shown(board, kelvin=kelvin))
            expected = black_body(kelvin) / black_body(6500)
            assert np.array(pixels[-1]) / 65535 == pytest.approx(expected / expected[0], abs=0.02)
            assert board.reports()["Strip"].kelvin == kelvin
        assert all(warm[2] < cool[2] for warm, cool in itertools.pairwise(pixels))
        shown(board, rgb=[1, 2, 3])
        assert board.reports()["Strip"].kelvin == 0


def test_white_balance_scales_linear_light():
    with SteppedBoard([strip(pixels=1, white_balance=[1, 0.8, 0.4])]) as board:
        assert shown(board, kelvin=6500) == (255, 204, 102)


@pytest.mark.parametrize("chip", ["sk6812_rgbw", "ws2814"])
def test_whites_use_the_white_die(chip):
    with SteppedBoard([strip(chip=chip, pixels=1)]) as board:
        assert shown(board, rgb=[255, 255, 255]) == (0, 0, 0, 255)
        assert shown(board, brightness=1) == (0, 0, 0, 1)
        assert shown(board, rgb=[0, 255, 0], brightness=255) == (0, 255, 0, 0)
        red, green, blue, white = shown(board, kelvin=4000)
        assert red > green > blue == 0 and white > 80


@pytest.mark.parametrize(
    ("more", "wire"),
    [
        ({}, "ffff" + "ffff00000000" * 2),
        ({"gain": [31, 0, 5]}, "f80b" + "ffff00000000" * 2),
        ({"gain_check_bit": 0}, "fffe" + "ffff00000000" * 2),
        ({"gain_word": "last"}, "ffff00000000" * 2 + "ffff"),
        ({"gain_word": "each_pixel", "gain": [1, 1, 1]}, "0843ffff00000000" * 2),
        ({"gain_word": "none"}, "ffff00000000" * 2),
        ({"chip": "ws2913_8bit"}, "ff0000" * 2),
        ({"chip": "ws2913_8bit", "gain_word": "first"}, "ffff" + "ff0000" * 2),
    ],
)
def test_the_gain_word_goes_where_the_settings_say(more, wire):
    with SteppedBoard([strip(chip="ws2913", pixels=2) | more], strict=False) as board:
        shown(board, rgb=[255, 0, 0])
        assert board.frames()[-1].data.hex() == wire
