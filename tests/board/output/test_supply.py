"""One current limit for all strips, and the warning where there is none."""

import random

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate

TWO = [strip("A", 4, pixels=40), strip("B", 13, pixels=20)]


def drawn_ma(levels):
    """By the datasheets: a WS2812B, or with four dies a WS2814."""
    return len(levels) + levels.sum() / 255 * (12 if levels.shape[1] == 3 else 15.5)


def now_ma(board):
    return sum(drawn_ma(it.levels) for it in board.rig.strips)


def most_ma(board):
    """Of all strips together, at any moment. A frame shows from its end."""
    showing, most = {}, 0
    for frame in sorted(board.rig.frames, key=lambda frame: frame.end_ns):
        showing[frame.pin] = drawn_ma(frame.levels)
        most = max(most, sum(showing.values()))
    return most


def test_strips_share_the_supply_and_one_alone_has_all_of_it():
    with SteppedBoard({"max_current_ma": 500, "strips": TWO}, bits=32) as board:
        board.set_light("A", on=True)
        board.advance(400)
        alone = board.pixels("A")
        assert now_ma(board) > 480
        board.set_light("B", on=True, transition_ms=0)
        board.advance(50)
        assert now_ma(board) > 480
        assert board.pixels("A")[0] == pytest.approx(board.pixels("B")[0], abs=1)
        assert all(it["limited"] for it in board.action("status")["strips"])
        board.set_light("B", brightness=1, kelvin=2700)
        board.advance(400)
        assert min(board.pixels("B")[0]) > 0
        board.set_light("B", on=False)
        board.advance(400)
        assert board.pixels("A") == alone and most_ma(board) <= 500
        assert [it["limited"] for it in board.action("status")["strips"]] == [True, False]
        assert len(board.advance(3000)) <= 8, "the strips have come to rest"


@pytest.mark.parametrize("route", ["pulses", "bitstream"])
@pytest.mark.parametrize("limit_ma", [75, 130, 600])
def test_the_sum_never_exceeds_the_limit(route, limit_ma):
    chance = random.Random(limit_ma)
    strips = [
        strip("A", 4, pixels=50, route=route, max_current_ma=400),
        strip("B", 13, "ws2814", 10, route=route),
        strip("C", 14, pixels=3, group=3),
    ]
    looks = [{"rgb": [255] * 3}, {"effect": "Fire"}, {"kelvin": 2700}, {"rgbw": [255] * 4}]
    settings = {"max_current_ma": limit_ma, "strips": strips}
    with SteppedBoard(settings) as board:
        for _ in range(40):
            name, roll = chance.choice("ABC"), chance.random()
            if roll < 0.1:
                board.action("show_count", strip=name, duration_ms=400)
            elif roll < 0.2:
                board.action("alert", light=name, duration_ms=600)
            elif roll < 0.3:
                board.action("gradient", light=name, colors=[[9, 9, 9], [255, 0, 0]])
            elif roll < 0.4:
                strips[0]["gamma"] = chance.choice([2, 2.4])
                board.action("set_settings", settings=settings)
            else:
                board.set_light(
                    name,
                    on=roll < 0.9,
                    brightness=chance.choice([1, 60, 255]),
                    transition_ms=chance.choice([0, 150]),
                    **chance.choice(looks),
                )
            board.advance(chance.choice([3, 40, 300]))
        for name in "ABC":
            board.set_light(name, on=True, rgb=[255] * 3, brightness=255)
        board.advance(5000)
        board.power_cut()
        board.advance(400)
        assert all(it.levels.any(axis=1).all() for it in board.rig.strips)
        assert limit_ma * 0.9 < most_ma(board) <= limit_ma


def test_the_limit_comes_and_goes_with_the_settings():
    with SteppedBoard(TWO) as board:
        for name in "AB":
            board.set_light(name, on=True)
        board.advance(400)
        for limit_ma, expected_ma in ((300, 292), (100, 98), (None, 60 * 37)):
            board.action("set_settings", settings={"max_current_ma": limit_ma, "strips": TWO})
            board.advance(50)
            assert now_ma(board) == pytest.approx(expected_ma, abs=8)


def test_a_limit_below_what_the_dark_strips_draw_is_refused():
    with pytest.raises(Refusal, match=r"below the 60\.0 mA") as refused:
        validate({"max_current_ma": 59, "strips": TWO}, "esp32")
    assert refused.value.path == ("max_current_ma",)


@pytest.mark.parametrize(
    ("board", "more", "warning"),
    [
        ({}, {"pixels": 300}, "can draw 11.1 A"),
        ({}, {"pixels": 81}, None),
        ({}, {"pixels": 82}, "can draw 3.0 A"),
        ({}, {"pixels": 170, "chip": "ws2815"}, None),
        ({}, {"pixels": 300, "max_current_ma": 8000}, None),
        ({"max_current_ma": 8000}, {"pixels": 300}, None),
    ],
)
def test_a_strip_that_could_draw_over_3_a_with_no_limit_gets_a_warning(board, more, warning):
    _, warnings = validate(board | {"strips": [strip(**more)]}, "esp32")
    assert [warning in it for it in warnings] == ([True] if warning else [])
