"""The current limit, the estimate and the supply relay."""

import itertools

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

PIXELS = 40
# From the datasheets: full level, mA for each channel, idle mA, and whether dies are in series.
MODELS = {
    "ws2812b": ({}, 255, [12] * 3, 1, False),
    "ws2813c": ({}, 255, [5] * 3, 0.3, False),
    "ws2815": ({}, 255, [15] * 3, 2.1, True),
    "ws2913": ({"gain": [31, 16, 4]}, 65535, [17.36, 9.21, 2.40], 0.8, False),
    "ws2814": ({}, 255, [15.5] * 4, 1, False),
}


def drawn_ma(chip, levels):
    _, full, channel_ma, idle_ma, series = MODELS[chip]
    each = np.array(levels) / full * channel_ma
    return (each.max(axis=1).sum() if series else each.sum()) + idle_ma * len(levels)


def board_of(chip, **more):
    return SteppedBoard([strip(chip=chip, pixels=PIXELS, **MODELS[chip][0], **more)], bits=32)


def status(board):
    return board.action("status")["strips"][0]


@pytest.mark.parametrize("chip", MODELS)
def test_the_estimate_follows_each_chips_figures(chip):
    with board_of(chip, dead_pixels=[1, 2], skip=1, voltage=12) as board:
        for request in (
            {"on": False},
            {"on": True, "rgb": [255, 0, 0]},
            {"rgb": [255, 255, 255]},
            {"kelvin": 2700, "brightness": 100},
        ):
            board.set_light("Strip", **request)
            board.advance(400)
            expected_ma = drawn_ma(chip, board.pixels())
            assert status(board)["current_ma"] == pytest.approx(expected_ma, abs=1)
            assert status(board)["power_w"] == pytest.approx(expected_ma * 0.012, abs=0.02)


def test_energy_adds_up_and_survives_new_settings():
    with board_of("ws2812b") as board:
        board.set_light("Strip", on=True, transition_ms=0)
        board.advance(360_000)
        expected_wh = PIXELS * 0.037 * 5 / 10
        assert status(board)["energy_wh"] == pytest.approx(expected_wh, rel=0.005)
        board.action("set_settings", settings={"strips": [strip(pixels=1)]})
        assert status(board)["energy_wh"] == pytest.approx(expected_wh, rel=0.005)


@pytest.mark.parametrize("chip", MODELS)
@pytest.mark.parametrize("spare_ma", [0, 3, 150])
def test_no_frame_exceeds_the_limit_whatever_made_it(chip, spare_ma):
    limit_ma = round(MODELS[chip][3] * PIXELS) + spare_ma
    segments = [{"name": "Part", "start": 5, "length": 20}]
    with board_of(chip, max_current_ma=limit_ma, segments=segments, gamma=1.8) as board:
        for action, request in [
            ("set_light", {"light": "Strip", "on": True, "brightness": 30, "transition_ms": 400}),
            ("set_light", {"light": "Strip", "brightness": 255}),
            ("set_light", {"light": "Part", "effect": "Fire", "brightness": 50}),
            ("set_light", {"light": "Strip", "effect": "Glitter", "brightness": 255}),
            ("gradient", {"light": "Strip", "colors": [[255, 255, 255], [255, 0, 90]]}),
            ("alert", {"light": "Part", "rgb": [255, 255, 255], "pattern": "pulse"}),
            ("identify", {}),
            ("show_channel", {"strip": "Strip", "channel": 1}),
            ("show_count", {"strip": "Strip"}),
            ("set_light", {"light": "Strip", "on": False}),
        ]:
            board.action(action, **request)
            board.advance(500)
        board.set_light("Strip", on=True)
        board.advance(5000)
        board.power_cut()
        board.advance(500)
        most_ma = max(drawn_ma(chip, frame.levels) for frame in board.frames())
        assert limit_ma - 8 <= most_ma <= limit_ma + 1e-6


@pytest.mark.parametrize("chip", ["ws2812b", "ws2815", "ws2913"])
def test_under_the_limit_hue_is_kept_and_the_slider_works_all_the_way(chip):
    with board_of(chip, max_current_ma=220) as board:
        pixels = []
        for brightness in range(1, 256):
            board.set_light(1, on=True, rgb=[255, 186, 0], brightness=brightness, transition_ms=0)
            board.advance(5)
            pixels.append(board.pixels()[0])
        reds = [red for red, _, _ in pixels]
        assert reds[0] > 0 and reds == sorted(reds)
        assert all(low < high for low, high in itertools.pairwise(reds[62::16]))
        assert pixels[-1][1] / pixels[-1][0] == pytest.approx(0.5, abs=0.02)
        assert status(board)["limited"]


def test_a_limit_that_is_not_reached_changes_nothing():
    with board_of("ws2812b", max_current_ma=PIXELS * 14) as board:
        board.set_light("Strip", on=True, rgb=[255, 0, 0])
        board.advance(400)
        assert board.pixels() == [(255, 0, 0)] * PIXELS
        assert not status(board)["limited"]


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("route", ["pulses", "bitstream"])
def test_the_relay_closes_before_data_and_opens_after_the_fade_out(route, inverted):
    relay = {"pin": 13, "settle_ms": 300, "inverted": inverted}
    with SteppedBoard([strip(relay=relay, route=route, gamma=1)]) as board:
        assert board.advance(2000) == []
        board.set_light("Strip", on=True, transition_ms=1000)
        frames = board.advance(1500)
        closing = board.relay_edges[-1]
        assert (closing.closed, closing.level) == (True, not inverted)
        assert 300 <= frames[0].time_ms - closing.time_ms < 305
        assert frames[0].levels.max() < 5, "the fade starts once there is supply"
        board.set_light("Strip", on=False, transition_ms=1000)
        frames = board.advance(4000)
        opening = board.relay_edges[-1]
        assert not opening.closed and not frames[-1].levels.any()
        assert 0 <= opening.time_ms - frames[-1].end_ns / 1e6 < 10
        assert status(board)["current_ma"] == 0


def test_the_relay_settles_at_boot_too():
    with SteppedBoard([strip(relay={"pin": 13, "settle_ms": 500})]) as board:
        board.set_light("Strip", on=True)
        board.advance(6000)
        board.power_cut()
        frames = board.advance(1000)
        assert frames[0].time_ms - board.relay_edges[-1].time_ms >= 500
        assert frames[-1].pixels == [(255, 255, 255)] * 8


def test_a_shared_relay_stays_closed_while_any_strip_is_lit():
    strips = [strip("A", 4, relay={"pin": 13}), strip("B", 14, relay={"pin": 13, "settle_ms": 600})]
    with SteppedBoard(strips) as board:
        for name, on in (("A", True), ("B", True), ("A", False)):
            board.set_light(name, on=on)
            board.advance(2000)
        board.action("set_settings", settings={"strips": [strips[0] | {"pixels": 5}, strips[1]]})
        board.advance(100)
        (closing,) = [edge for edge in board.relay_edges if edge.closed]
        assert board.relay_edges[-1] == closing
        assert board.frames("A")[0].time_ms - closing.time_ms >= 600
        board.set_light("B", on=False)
        board.advance(400)
        assert not board.relay_edges[-1].closed


def test_an_alert_on_a_dark_strip_gets_its_supply_and_gives_it_back():
    with SteppedBoard([strip(relay={"pin": 13})]) as board:
        board.advance(100)
        board.action("alert", light="Strip", duration_ms=1200)
        assert any(frame.levels.any() for frame in board.advance(2000))
        assert [edge.closed for edge in board.relay_edges][-2:] == [True, False]
        assert sum(edge.closed for edge in board.relay_edges) == 1
