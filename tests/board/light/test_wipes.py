"""Wipes, as the chips show them. At gamma 1 a chip's level is the share of a pixel that shows."""

import random

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

STEPS = [{"name": f"Step {n}", "start": 8 * n, "length": 8} for n in (2, 0, 1, 3)]


def stairs(**more):
    settings = {"pixels": 32, "gamma": 1, "transition_ms": 1000, "on_off": "wipe"} | more
    return SteppedBoard([strip(**settings)], bits=32)


def reds(frames):
    """By frame and pixel."""
    return np.array([frame.levels[:, 0] for frame in frames], int)


def turns(levels):
    """The frame in which each pixel is nearest to half lit."""
    return np.abs(levels - 128).argmin(axis=0)


@pytest.mark.parametrize(
    ("way", "distances"),
    [
        ("wipe", np.arange(32)),
        ("wipe_back", np.arange(32)[::-1]),
        ("spread", np.abs(np.arange(32) - 15.5)),
    ],
)
def test_light_and_dark_travel_from_the_same_place_in_the_transitions_time(way, distances):
    with stairs(on_off=way) as board:
        board.advance(50)
        for on in (True, False):
            board.set_light("Strip", on=on)
            assert board.reports()["Strip"].on is on
            levels = reds(board.advance(1100))
            gained = levels if on else 255 - levels
            assert gained[0].any(), "the first frame answers"
            assert (np.diff(gained, axis=0) >= 0).all()
            assert np.corrcoef(turns(levels), distances)[0, 1] > 0.999
            assert (gained == 255).all(axis=1).argmax() == pytest.approx(1000 / 16, abs=2)
            halfway = gained[31]
            assert {0, 255} < set(halfway)
            assert ((halfway > 0) & (halfway < 255)).sum() >= 3, "a soft edge"
            assert len(board.advance(2000)) <= 2, "at rest"


@pytest.mark.parametrize(
    "look", [{"rgb": [255, 80, 0]}, {"effect": "Rainbow"}, {"effect": "Painted"}]
)
@pytest.mark.parametrize("chip", ["ws2812b", "ws2913", "ws2814"])
def test_behind_the_edge_is_the_look_itself(chip, look):
    shown = {}
    for way, transition_ms in (("fade", 0), ("wipe", 1000)):
        with stairs(on_off=way, chip=chip) as board:
            board.action("gradient", light="Strip", colors=[[255, 0, 0], [0, 0, 255]])
            board.set_light("Strip", on=False, transition_ms=0)
            board.advance(100)
            board.set_light("Strip", on=True, transition_ms=transition_ms, **look)
            board.skip(500)
            board.advance(5)
            shown[way] = board.strip().levels.astype(int)
    full = shown["fade"].max()
    assert shown["wipe"][:12] == pytest.approx(shown["fade"][:12], abs=full / 50)
    assert shown["wipe"][:12].any()
    assert not shown["wipe"][20:].any()


def test_steps_light_whole_and_in_order():
    with stairs(segments=STEPS, step_by_step=True) as board:
        board.set_light("Strip", on=True)
        levels = reds(board.advance(1100)).reshape(-1, 4, 8)
        assert (levels == levels[:, :, :1]).all()
        assert turns(levels[:, :, 0]) * 16 == pytest.approx([125, 375, 625, 875], abs=24)


def test_a_segment_alone_wipes_in_its_own_direction():
    with stairs(segments=[{"name": "Far", "start": 16, "length": 16, "reverse": True}]) as board:
        board.set_light("Far", on=True)
        levels = reds(board.advance(1100))
        assert not levels[:, :16].any()
        assert (np.diff(turns(levels[:, 16:])) < 0).all()


def test_the_action_picks_a_direction_for_one_call_and_leaves_nothing_behind():
    with stairs(on_off="fade") as board:
        board.action("wipe", light="Strip", on=True, on_off="wipe_back")
        assert (np.diff(turns(reds(board.advance(1100)))) < 0).all()
        assert board.eval("board.lights[0].strip.wiper is None")
        board.set_light("Strip", on=False)
        assert np.ptp(reds(board.advance(1100)), axis=1).max() <= 1
        with pytest.raises(Refusal, match="on_off 'up' is not one of: fade, wipe"):
            board.action("wipe", light="Strip", on=True, on_off="up")
        assert not board.reports()["Strip"].on


def test_two_people_are_met_from_both_ends():
    with stairs() as board:
        board.set_light("Strip", on=True)
        board.advance(100)
        board.action("wipe", light="Strip", on=True, on_off="wipe_back")
        level = reds(board.advance(300))[-1]
        assert (level[8], level[18], level[28]) == (255, 0, 255)


@pytest.mark.parametrize("layout", [{}, {"segments": STEPS, "step_by_step": True}])
def test_no_run_of_commands_makes_a_jump_or_ends_wrong(layout):
    chance = random.Random(1)
    with stairs(**layout) as board:
        board.set_light("Strip", effect="Colorloop", speed=0)
        frames = board.advance(50)
        for _ in range(60):
            request = chance.choice(
                [{"on": True}, {"on": False}] * 3
                + [{"brightness": 200}, {"rgb": [255, 0, 0]}, {"effect": "Colorloop"}]
            )
            way = chance.choice(["wipe", "wipe_back", "spread", "fade"])
            light = chance.choice(list(board.ids))
            board.action("wipe", light=light, on_off=way, **request)
            frames += board.advance(chance.choice([20, 200, 500, 1100]))
        # The edge is an eighth of the way wide, so it takes a pixel 7 frames or more.
        assert np.abs(np.diff(reds(frames), axis=0)).max() < 50
        board.set_light("Strip", on=True, rgb=[255, 0, 0], brightness=255)
        assert (reds(board.advance(1100))[-1] == 255).all()
        board.set_light("Strip", on=False)
        assert not board.advance(1100)[-1].levels.any()


def test_a_transition_of_zero_ends_a_wipe_at_once():
    with stairs() as board:
        for on in (True, False):
            board.set_light("Strip", on=on)
            board.advance(300)
            board.set_light("Strip", on=on, transition_ms=0)
            assert (reds(board.advance(20))[-1] == 255 * on).all()


def test_under_a_current_limit_lit_pixels_hold_their_level():
    with stairs(max_current_ma=400) as board:
        board.set_light("Strip", on=True)
        rising = reds(board.advance(1100))
        board.set_light("Strip", on=False)
        falling = reds(board.advance(1100))
        assert 0 < rising[-1].max() == rising.max() == falling.max() < 128


@pytest.mark.parametrize("effect", ["None", "Painted"])
def test_the_dimmest_light_is_wiped_too(effect):
    with stairs(gamma=2.2, max_current_ma=100) as board:
        board.action("gradient", light="Strip", colors=[[255, 0, 0], [90, 0, 0]], brightness=1)
        board.set_light("Strip", on=False, transition_ms=0)
        for on in (True, False):
            board.set_light("Strip", on=on, effect=effect)
            lit = reds(board.advance(1100)) > 0
            assert (lit[30, :10] == on).all() and (lit[30, 22:] != on).all()
            assert (lit[-1] == on).all()


def test_the_relay_waits_for_the_wipe_at_both_ends():
    with stairs(relay={"pin": 5, "settle_ms": 300}) as board:
        board.set_light("Strip", on=True)
        levels = reds(board.advance(1400))
        assert levels[0].sum() < 255
        assert (levels[-1] == 255).all()
        board.set_light("Strip", on=False)
        off_ms = board.now_ms
        board.advance(1200)
        assert not board.relay_edges[-1].closed
        assert board.relay_edges[-1].time_ms - off_ms == pytest.approx(1030, abs=30)


def test_an_alert_shows_whole_while_the_wipe_goes_on_beneath():
    with stairs() as board:
        board.set_light("Strip", on=True)
        board.action("alert", light="Strip", pattern="solid", duration_ms=500)
        assert board.advance(400)[-1].pixels == [(255, 0, 0)] * 32
        pixels = board.advance(150)[-1].pixels
        assert (pixels[10], pixels[25]) == ((255, 255, 255), (0, 0, 0))
