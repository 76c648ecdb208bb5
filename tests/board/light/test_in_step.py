"""Effects in step. Rainbow's colour tells the moment that a strip shows."""

import random

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, SteppedBoard
from ws28xx_board.errors import Refusal

NOW_MS = 1_800_000_000_000
HOUR_MS = 3_600_000
TWO = [strip("One", 4, pixels=12, gamma=1), strip("Two", 5, pixels=12, gamma=1)]
RAINBOW = {"on": True, "effect": "Rainbow", "transition_ms": 0}


def in_step(strips=TWO[:1], **options):
    return SteppedBoard({"in_step": True, "strips": strips}, bits=32, **options)


def tell_time(board, time_ms, **more):
    ticks_ms = board.action("sync_clock")["ticks_ms"]
    board.action("sync_clock", ticks_ms=ticks_ms, time_ms=round(time_ms), **more)


def levels(frames):
    return np.array([frame.levels for frame in frames], int)


def apart(board):
    return np.abs(board.strip("One").levels.astype(int) - board.strip("Two").levels).max()


@pytest.mark.parametrize("effect", ["Rainbow", "Fire", "Twinkle"])
def test_a_light_that_begins_later_joins_in_whatever_its_speed_was(effect):
    with in_step(TWO) as board:
        board.set_light("One", on=True, effect=effect, speed=70)
        board.advance(1700)
        board.set_light("Two", on=True, effect=effect, speed=20)
        board.advance(700)
        assert apart(board) > 20
        board.set_light("Two", speed=70)
        board.advance(400)
        board.skip(100)
        board.advance(3)
        assert board.strip("One").levels.any()
        assert apart(board) == 0


def test_the_setting_works_both_ways_without_a_jump():
    with SteppedBoard(TWO, bits=32) as board:
        board.set_light("One", **RAINBOW)
        board.advance(1700)
        board.set_light("Two", **RAINBOW)
        frames = board.advance(100)
        for wanted in (True, False):
            assert (apart(board) > 50) == wanted
            settings = board.action("get_settings")["settings"] | {"in_step": wanted}
            board.action("set_settings", settings=settings)
            frames += board.advance(2000)
        assert apart(board) > 50
        assert np.abs(np.diff(levels([it for it in frames if it.name == "Two"]), axis=0)).max() < 25


def test_a_sunrise_starts_when_asked():
    with in_step(TWO) as board:
        tell_time(board, NOW_MS)
        board.set_light("One", on=True, effect="Sunrise")
        for _ in range(7):
            board.skip(90_000)
        board.set_light("Two", on=True, effect="Sunrise")
        board.advance(500)
        assert 0 < 4 * board.strip("Two").levels.sum() < board.strip("One").levels.sum()


@pytest.mark.parametrize("error_ms", [-240, 240, 4000, -HOUR_MS - 3000])
def test_no_correction_is_seen_as_a_jump(error_ms):
    with in_step() as board:
        tell_time(board, NOW_MS + board.now_ms)
        board.set_light("One", **RAINBOW)
        before = board.advance(500)
        tell_time(board, NOW_MS + board.now_ms + error_ms)
        steps = np.abs(np.diff(levels(before + board.advance(2000)), axis=0)).max(axis=(1, 2))
        assert steps.max() <= steps[: len(before) - 1].max() + (1 if abs(error_ms) < 250 else 4)


class Crystal:
    """A board whose clock is off by so much, and which is told the time by a jittery network."""

    def __init__(self, board, ppm):
        self.board, self.pace, self.chance = board, 1 + ppm / 1e6, random.Random(ppm)
        board.set_light("One", **RAINBOW)

    def go_to(self, true_ms):
        self.board.skip(round(true_ms * self.pace - self.board.now_ms))

    def tell_time(self):
        true_ms = self.board.now_ms / self.pace
        tell_time(self.board, NOW_MS + true_ms + self.chance.uniform(-10, 10))

    def film(self, true_ms):
        """What it shows from then on, for each true ms."""
        self.go_to(true_ms - 50)
        frames = self.board.advance(400)
        times = [frame.time_ms / self.pace for frame in frames]
        channels = levels(frames).reshape(len(frames), -1).T
        return np.array([np.interp(true_ms + np.arange(300), times, it) for it in channels])


def lag_ms(crystals, true_ms):
    first, second = (crystal.film(true_ms) for crystal in crystals)
    misfits = [np.abs(first[:, 100:200] - second[:, at : at + 100]).sum() for at in range(201)]
    return abs(int(np.argmin(misfits)) - 100)


def test_two_boards_stay_within_50_ms_for_a_day_and_for_hours_more_on_their_own():
    wraps = {"ticks_ms": TICKS_PERIOD - 5 * HOUR_MS}
    with in_step(history=100) as first, in_step(history=100, **wraps) as second:
        crystals = [Crystal(first, 25), Crystal(second, -25)]
        # Five times as rarely as Home Assistant does it.
        for true_ms in range(1000, 24 * HOUR_MS, 600_000):
            for crystal in crystals:
                crystal.go_to(true_ms)
                crystal.tell_time()
            if true_ms % (2 * HOUR_MS) == 1000:
                assert lag_ms(crystals, true_ms + 599_000) < 50
        assert lag_ms(crystals, 30 * HOUR_MS) < 50  # Without the drift, it would be 1100.
        tell_time(second, NOW_MS + second.now_ms / crystals[1].pace + 90)
        assert lag_ms(crystals, 30 * HOUR_MS + 10_000) > 50, "The measure tells a lag."


def test_a_slow_answer_does_not_spoil_a_good_clock():
    with in_step() as first, in_step() as second:
        crystals = [Crystal(first, 0), Crystal(second, 0)]
        for crystal in crystals:
            crystal.tell_time()
        tell_time(second, NOW_MS + second.now_ms + 200, doubt_ms=300)
        assert lag_ms(crystals, 20_000) < 5


def test_a_time_that_cannot_be_used_is_refused():
    with SteppedBoard() as board:
        with pytest.raises(Refusal, match="in_step is off"):
            tell_time(board, NOW_MS)
        with pytest.raises(Refusal, match="not a reading of the last minute"):
            board.action("sync_clock", ticks_ms=5_000_000, time_ms=NOW_MS)
