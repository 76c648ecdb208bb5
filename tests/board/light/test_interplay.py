"""Where two features meet: fades, alerts, streams, paint, segments, limits and new settings."""

import itertools

import pytest

from tests.board.stream.test_ddp import StreamingBoard, packet
from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

RED, BLUE, WHITE, DARK = (255, 0, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
RELAY = {"pin": 5}
HALVES = [{"name": "Left", "start": 0, "length": 2}, {"name": "Right", "start": 2, "length": 2}]
HALF_HOUR_MS = 1_800_000


def board_of(pixels=4, **more):
    return SteppedBoard([strip(pixels=pixels, **more)], bits=32)


def rename(board):
    board.action("set_settings", settings={"strips": [strip("Renamed", pixels=4)]})


def paint_first_pixel(board):
    board.action("set_pixels", light="Strip", ranges=[{"start": 0, "rgb": RED}])


def most_blue(frames):
    return max(frame.levels[:, 2].max() for frame in frames)


@pytest.mark.parametrize(
    ("action", "fields"), [("alert", {"light": "Strip"}), ("show_count", {"strip": "Strip"})]
)
def test_a_command_that_uncovers_a_stream_shows_the_stream(action, fields):
    with StreamingBoard([strip(pixels=2)]) as board:
        board.send(packet([(5, 0, 0)] * 2))
        board.action(action, **fields)
        board.advance(100)
        board.set_light("Strip", on=True)
        assert board.advance(50)[-1].pixels == [(5, 0, 0)] * 2


def test_settings_that_leave_the_strips_alone_do_not_interrupt_a_stream():
    strips = [strip(pixels=2)]
    with StreamingBoard(strips) as board:
        board.set_light("Strip", on=True)
        board.send(packet([(5, 0, 0)] * 2))
        board.action("set_settings", settings={"name": "New", "ddp": True, "strips": strips})
        assert most_blue(board.advance(1100)) == 0


def test_memory_that_runs_out_in_a_command_leaves_the_effect_running():
    with board_of() as board:
        board.set_light("Strip", on=True, effect="Breathe", rgb=RED)
        board.advance(500)
        board.eval(
            "from ws28xx_board.light import zone\n"
            "def fail_once(*arguments, real=zone.Fade):\n"
            "    zone.Fade = real\n"
            "    raise MemoryError\n"
            "zone.Fade = fail_once\n"
            "try:\n"
            "    board.command({'light': 1, 'effect': 'None', 'rgb': [0, 0, 255]})\n"
            "except MemoryError:\n"
            "    pass"
        )
        frames = board.advance(2000)
        assert board.reports()["Strip"].effect == "Breathe"
        assert most_blue(frames) == 0
        assert len({frame.data for frame in frames}) > 10


@pytest.mark.parametrize("more", [{"relay": RELAY}, {}])
def test_painting_over_an_effect_that_has_barely_begun_keeps_the_effects_colours(more):
    with board_of(**more) as board:
        board.set_light("Strip", on=True, rgb=BLUE)
        board.advance(100)
        board.set_light("Strip", effect="Silk", rgb=RED, transition_ms=2000)
        paint_first_pixel(board)
        board.advance(1000)
        assert board.pixels()[0] == RED
        assert board.strip().levels[1:, 0].any()
        assert not board.strip().levels[:, 1:].any()


def test_painting_over_an_effect_in_a_dark_colour_leaves_the_rest_as_dark():
    with board_of() as board:
        board.set_light("Strip", on=True, effect="Silk", rgb=[90, 0, 0], speed=0)
        board.advance(500)
        before = board.strip().levels[1:].copy()
        paint_first_pixel(board)
        board.advance(500)
        assert abs(board.strip().levels[1:] - before).max() <= 2


def test_a_counting_pattern_that_never_showed_leaves_skipped_pixels_dark():
    with board_of(skip=2, relay=RELAY) as board:
        board.action("show_count", strip="Strip")
        board.advance(50)
        board.set_light("Strip", on=True, rgb=RED)
        board.advance(1000)
        assert board.pixels() == [DARK, DARK, RED, RED]


@pytest.mark.parametrize(
    ("pixels", "limit_ma", "painted"), [(300, 400, False), (60, 500, True), (60, 90, True)]
)
def test_under_a_limit_every_brightness_gives_light_and_never_less(pixels, limit_ma, painted):
    with board_of(pixels, max_current_ma=limit_ma) as board:
        if painted:
            board.action("gradient", light="Strip", colors=[[255, 120, 40], [255, 200, 150]])
        totals = []
        for brightness in range(1, 256, 1 if painted else 10):
            board.set_light("Strip", on=True, brightness=brightness, transition_ms=0)
            board.advance(25)
            totals.append(board.strip().levels.sum())
        assert totals[0] > 0
        assert all(before <= after for before, after in itertools.pairwise(totals))


def test_an_effect_in_a_dark_colour_gives_light_at_the_lowest_brightness():
    with board_of() as board:
        board.set_light("Strip", on=True, effect="Silk", rgb=[60, 30, 0], brightness=1)
        assert any(frame.levels.any() for frame in board.advance(1000))


@pytest.mark.parametrize("meddle", [rename, lambda board: board.set_light("Strip", intensity=60)])
def test_a_long_fade_outlasts_tuning_and_new_settings(meddle):
    with board_of() as board:
        board.set_light("Strip", on=True, effect="Rainbow", transition_ms=HALF_HOUR_MS)
        board.skip(HALF_HOUR_MS // 10)
        meddle(board)
        assert max(frame.levels.max() for frame in board.advance(1000)) < 5
        board.skip(HALF_HOUR_MS * 9 // 10)
        assert max(frame.levels.max() for frame in board.advance(1000)) > 200


@pytest.mark.parametrize("command", [{"on": False}, {"rgb": RED}])
def test_new_settings_in_a_fade_from_a_picture_show_no_white(command):
    with board_of() as board:
        paint_first_pixel(board)
        board.advance(500)
        board.set_light("Strip", transition_ms=5000, **command)
        board.advance(100)
        rename(board)
        assert most_blue(board.advance(1000)) == 0


def test_settings_refused_for_a_full_flash_lose_no_state():
    with SteppedBoard([strip("Other", 13), strip(pixels=4)], bits=32) as board:
        paint_first_pixel(board)
        reports = board.reports()
        board.fill_flash()
        with pytest.raises(Refusal, match="full"):
            board.action("set_settings", settings={"strips": [strip("Other", 13)]})
        board.advance(500)
        assert board.reports() == reports
        assert board.pixels("Strip") == [RED, DARK, DARK, DARK]


def test_a_strip_that_its_segments_cover_reports_and_sets_their_brightness():
    with board_of(segments=HALVES) as board:
        board.set_light("Strip", on=True)
        board.set_light("Left", brightness=10)
        board.set_light("Right", brightness=10)
        assert board.reports()["Strip"].brightness == 10
        board.set_light("Strip", on=True, brightness=255)
        board.advance(500)
        assert board.pixels() == [WHITE] * 4


def test_removing_a_dark_segment_of_a_dark_strip_lights_nothing():
    with board_of(segments=HALVES) as board:
        board.set_light("Strip", on=True)
        board.set_light("Left", on=False)
        board.set_light("Right", on=False)
        board.advance(500)
        board.action("set_settings", settings={"strips": [strip(pixels=4, segments=HALVES[:1])]})
        assert not any(frame.levels.any() for frame in board.advance(1100))


def test_a_segment_shows_its_own_palette_of_the_strips_effect():
    with board_of(segments=HALVES) as board:
        board.set_light("Strip", on=True, effect="Fire")
        board.set_light("Left", palette="Ocean")
        board.advance(500)
        red, _, blue = sum(frame.levels[:2].sum(axis=0) for frame in board.advance(1000))
        assert blue > red


def test_a_sunset_that_has_ended_stays_dim_after_a_power_cut():
    with board_of() as board:
        board.set_light("Strip", on=True, effect="Sunset")
        for _ in range(8):
            board.skip(90_000)
        board.power_cut()
        assert 0 < max(frame.levels.max() for frame in board.advance(1000)) < 20


def test_no_pixel_of_a_dim_painting_overshoots_at_boot():
    with board_of(30) as board:
        board.action("gradient", light="Strip", colors=[[255, 120, 40], [20, 0, 90]], brightness=20)
        board.advance(5000)
        at_rest = board.strip().levels.copy()
        board.power_cut()
        frames = board.advance(600)
        assert all((frame.levels <= at_rest).all() for frame in frames)
        assert (frames[-1].levels == at_rest).all()
