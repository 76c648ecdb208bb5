import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, SteppedBoard

HOUR_MS = 3_600_000
DEEP = strip(chip="ws2913", pixels=1)


def seen(frames, full=255):
    """Perceived levels from 0 to 1, by frame, pixel and channel."""
    return (np.array([frame.levels for frame in frames]) / full) ** (1 / 2.2)


@pytest.mark.parametrize("wraps", [False, True])
@pytest.mark.parametrize("route", ["pulses", "bitstream"])
def test_a_fade_is_on_time_and_even_to_the_eye(route, wraps):
    ticks = {"ticks_ms": TICKS_PERIOD - 900, "ticks_us": TICKS_PERIOD - 500_000} if wraps else {}
    with SteppedBoard([DEEP | {"route": route}], bits=32, **ticks) as board:
        board.advance(10)
        started_ms = board.now_ms
        board.set_light("Strip", on=True, transition_ms=2000)
        assert board.reports()["Strip"][:2] == (True, 255)
        frames = board.advance(2500)
        progress = np.array([min(1, (frame.time_ms - started_ms) / 2000) for frame in frames])
        assert seen(frames, 65535)[:, 0, 0] == pytest.approx(progress, abs=0.01)
        assert frames[-1].time_ms - started_ms == pytest.approx(2008, abs=10)
        assert len(frames) >= 120


def test_a_transition_of_zero_is_one_frame():
    with SteppedBoard() as board:
        board.advance(100)
        board.set_light("Strip", on=True, transition_ms=0)
        assert [frame.pixels[0] for frame in board.advance(500)] == [(255, 255, 255)]


def test_the_first_frame_of_a_default_fade_already_answers():
    with SteppedBoard([strip(pixels=60)]) as board:
        board.advance(100)
        board.set_light("Strip", on=True)
        assert board.advance(400)[0].levels.any()


def test_a_fade_of_six_hours_keeps_time_across_a_tick_wrap():
    with SteppedBoard([DEEP], bits=32, ticks_ms=TICKS_PERIOD - 2 * HOUR_MS) as board:
        board.set_light("Strip", on=True, transition_ms=6 * HOUR_MS)
        for hour in range(1, 7):
            board.skip(HOUR_MS)
            assert seen(board.advance(40)[-1:], 65535).max() == pytest.approx(hour / 6, abs=0.001)
        assert len(board.advance(3000)) == 3


def test_a_slow_fade_on_ws2913_has_thousands_of_levels():
    with SteppedBoard([DEEP]) as board:
        board.set_light("Strip", on=True, transition_ms=60_000)
        levels = [frame.pixels[0][0] for frame in board.advance(60_100)]
        assert levels == sorted(levels)
        assert len(set(levels)) > 3000


@pytest.mark.parametrize(("start", "end"), [(1, 40), (40, 1), (25, 0)])
def test_a_slow_dim_fade_is_dithered_and_no_pixel_flickers(start, end):
    with SteppedBoard([strip(pixels=30)]) as board:
        board.set_light("Strip", on=True, rgb=[255, 200, 120], brightness=start, transition_ms=0)
        board.advance(20)
        board.set_light("Strip", brightness=end, transition_ms=10_000)
        levels = np.array([frame.levels for frame in board.advance(10_100)])
    red = levels[:, :, 0]
    plain_steps = abs(red[-1, 0] - red[0, 0])
    assert len(set(red.sum(axis=1))) >= 10 * plain_steps > 0
    assert (np.diff(levels, axis=0) * np.sign(end - start) >= 0).all()
    assert (levels.max(axis=1) - levels.min(axis=1)).max() == 1
    assert (levels[-1] == levels[-1, 0]).all()


def test_at_rest_the_pixels_are_steady_and_refreshed_each_second():
    with SteppedBoard() as board:
        board.set_light("Strip", on=True, brightness=17, rgb=[255, 130, 20])
        board.advance(1000)
        frames = board.advance(10_000)
        assert len({frame.data for frame in frames}) == 1
        assert np.diff([frame.time_ms for frame in frames]) == pytest.approx(1000, abs=5)


def test_no_command_makes_a_jump_even_in_the_middle_of_a_fade():
    commands = [
        {"on": True, "rgb": [255, 0, 0]},
        {"rgb": [0, 0, 255], "brightness": 60},
        {"effect": "Rainbow", "brightness": 255},
        {"on": False},
        {"on": True, "effect": "Colorloop"},
        {"palette": "Ocean"},
        {"kelvin": 2700},
        {"effect": "Rainbow"},
        {"brightness": 3},
        {"on": False},
    ]
    with SteppedBoard([strip(chip="ws2913", pixels=6)], bits=32) as board:
        for pause_ms in (350, 0, 1200):
            for command in commands:
                board.set_light("Strip", transition_ms=1000, speed=0, **command)
                board.advance(pause_ms)
        levels = seen(board.frames(), 65535)
        assert levels.max() > 0.99
        assert np.abs(np.diff(levels, axis=0)).max() < 0.03


def test_both_effects_play_on_in_a_cross_fade():
    def run(*effects):
        with SteppedBoard([strip(chip="ws2913", pixels=6, route="bitstream")]) as board:
            board.set_light("Strip", on=True, effect=effects[0], transition_ms=0)
            board.set_light("Strip", effect=effects[-1], transition_ms=4000)
            board.skip(2000)
            return seen(board.advance(10)[-1:], 65535)

    mixed = (run("Rainbow") + run("Colorloop")) / 2
    assert run("Rainbow", "Colorloop") == pytest.approx(mixed, abs=0.02)


@pytest.mark.parametrize("look", [{"rgb": [255, 0, 0]}, {"rgb": [255, 0, 0], "effect": "Breathe"}])
@pytest.mark.parametrize("off_ms", [100, 2000])
def test_off_and_on_resumes_the_look_with_no_other_between(look, off_ms):
    with SteppedBoard() as board:
        board.set_light("Strip", on=True, effect="Ocean")
        board.advance(500)
        board.set_light("Strip", **look)
        board.advance(500)
        report = board.reports()["Strip"]
        board.set_light("Strip", on=False)
        frames = board.advance(off_ms)
        board.set_light("Strip", on=True)
        frames += board.advance(2000)
        assert board.reports()["Strip"] == report
        assert frames[-1].levels[:, 0].all()
        assert not any(frame.levels[:, 1:].any() for frame in frames)


def test_on_in_a_new_colour_never_shows_the_old_one():
    with SteppedBoard() as board:
        board.set_light("Strip", on=True, rgb=[255, 255, 255], transition_ms=0)
        board.set_light("Strip", on=False, transition_ms=0)
        board.advance(100)
        board.set_light("Strip", on=True, rgb=[0, 0, 255], brightness=40, transition_ms=1000)
        levels = np.array([frame.levels for frame in board.advance(1200)])
        assert not levels[:, :, :2].any()
        assert levels.max() == levels[-1].max() > 0


def test_a_day_with_no_client_leaves_the_heap_flat_and_the_lights_running():
    strips = [strip("Effect", 4, pixels=30), strip("Still", 13, pixels=3, relay={"pin": 14})]
    with SteppedBoard(strips, bits=32, ticks_ms=TICKS_PERIOD - 5 * HOUR_MS, history=200) as board:
        board.set_light("Effect", on=True, effect="Fire", speed=100)
        board.set_light("Still", on=True, rgb=[0, 255, 0])
        board.advance(6000)
        writes = board.flash_writes
        live_bytes = board.live_bytes()
        for _ in range(24 * 40):
            board.skip(89_950)
            board.advance(50)
        frames = board.advance(1100)
        assert len({frame.data for frame in frames if frame.name == "Effect"}) > 50
        assert board.pixels("Still") == [(0, 255, 0)] * 3
        assert board.flash_writes == writes
        assert abs(board.live_bytes() - live_bytes) < 300
