import itertools
import random

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
HALVES = [{"name": "Left", "start": 0, "length": 2}, {"name": "Right", "start": 2, "length": 2}]


@pytest.fixture
def board():
    """Two segments, and a last pixel that is in neither."""
    with SteppedBoard([strip(pixels=5, segments=HALVES)]) as board:
        yield board


def after(board, light, **request):
    board.set_light(light, **request)
    board.advance(400)
    return board.pixels()


def test_a_segment_can_be_lit_alone_and_the_strip_means_the_whole(board):
    assert after(board, "Left", on=True, rgb=RED) == [RED] * 2 + [DARK] * 3
    assert [report.on for report in board.reports().values()] == [True, True, False]
    assert after(board, "Strip", on=False) == [DARK] * 5
    assert not any(report.on for report in board.reports().values())
    assert after(board, "Strip", on=True, rgb=BLUE) == [BLUE] * 5
    assert after(board, "Right", on=False) == [BLUE, BLUE, DARK, DARK, BLUE]
    assert after(board, "Strip", on=True) == [BLUE] * 5


def test_every_light_that_changes_is_announced(board):
    board.changes()
    board.set_light("Left", on=True)
    assert sorted(board.changes()) == [board.ids["Strip"], board.ids["Left"]]


def test_off_and_on_brings_back_each_part_as_it_was(board):
    after(board, "Strip", on=True, rgb=GREEN)
    after(board, "Left", rgb=RED, brightness=128)
    before = after(board, "Right", on=False)
    after(board, "Strip", on=False)
    assert after(board, "Strip", on=True) == before


@pytest.mark.parametrize("order", list(itertools.permutations(["Strip", "Left", "Right"])))
def test_a_room_switched_off_light_by_light_comes_back_whole(board, order):
    after(board, "Strip", on=True, rgb=GREEN)
    for name in order:
        board.set_light(name, on=False)
    board.advance(1000)
    assert after(board, "Strip", on=True) == [GREEN] * 5


def test_brightness_on_the_strip_keeps_each_parts_colour_and_lights_no_more(board):
    after(board, "Left", on=True, rgb=RED)
    after(board, "Right", on=True, rgb=BLUE)
    assert after(board, "Strip", on=True, brightness=1) == [(1, 0, 0)] * 2 + [(0, 0, 1)] * 2 + [
        DARK
    ]


def test_an_effect_on_the_strip_is_one_picture_across_its_segments():
    strips = [strip("Split", 4, pixels=5, segments=HALVES), strip("Whole", 13, pixels=5)]
    with SteppedBoard(strips) as board:
        board.advance(10)
        for name in ("Split", "Whole"):  # with no tick between, so that they start together
            request = {"light": board.ids[name], "on": True, "effect": "Rainbow"}
            board.eval(f"board.command({request})")
        board.advance(1000)
        assert board.pixels("Split") == board.pixels("Whole")
        assert after(board, "Left", rgb=RED)[:2] == [RED, RED]
        rest = board.strip("Whole").levels[2:]  # sent up to a frame apart by now
        assert board.strip("Split").levels[2:] == pytest.approx(rest, abs=8)
        assert board.reports()["Split"].effect == "Rainbow + segments"


def test_a_command_to_one_segment_leaves_anothers_fade_alone(board):
    board.set_light("Left", on=True, transition_ms=10_000)
    board.advance(1000)
    after(board, "Right", on=True)
    board.advance(3600)
    assert board.pixels()[0][0] == pytest.approx(255 * 0.5**2.2, abs=2)


def test_sixteen_segments_are_lights_of_their_own():
    segments = [{"name": f"S{at}", "start": at, "length": 1} for at in range(16)]
    with SteppedBoard([strip(pixels=16, gamma=1, segments=segments)], bits=32) as board:
        for at in range(16):
            board.set_light(f"S{at}", on=True, rgb=[at + 1, 0, 0])
        board.advance(300)
        assert board.pixels() == [(at + 1, 0, 0) for at in range(16)]


def random_command(chance):
    return chance.choice(
        [
            {"on": False},
            {"on": True},
            {"on": True, "brightness": chance.choice([9, 130, 255])},
            {"on": True, "rgb": chance.choice([RED, BLUE])},
            {"on": True, "kelvin": 3000},
            {"on": True, "effect": chance.choice(["None", "Rainbow", "Comet", "Painted"])},
        ]
    )


def as_scene_call(report):
    if not report.on:
        return {"on": False}
    color = {"kelvin": report.kelvin} if report.kelvin else {"rgb": list(report.rgb.to_bytes(3))}
    return {"on": True, "brightness": report.brightness, "effect": report.effect, **color}


@pytest.mark.parametrize("pixels", [4, 5])
def test_reports_sent_back_in_any_order_give_the_same_pixels(pixels):
    chance = random.Random(pixels)
    names = ["Strip", "Left", "Right"]

    def scramble():
        for _ in range(chance.randint(1, 4)):
            board.set_light(chance.choice(names), transition_ms=0, **random_command(chance))
            board.advance(chance.choice([1, 150]))

    def picture():
        """With every effect at the same moment."""
        board.advance(20)
        board.eval(
            "from ws28xx_board.light.sources import Animation\n"
            "for light in board.lights:\n"
            "    if isinstance(light.source, Animation):\n"
            "        light.source.time_ms, light.source.rate = 700, 0"
        )
        board.advance(40)
        return board.pixels()

    with SteppedBoard([strip(pixels=pixels, segments=HALVES)]) as board:
        board.action("gradient", light="Strip", colors=[RED, GREEN])
        for _ in range(150):
            scramble()
            scene = {name: as_scene_call(report) for name, report in board.reports().items()}
            before = picture()
            scramble()
            for name in chance.sample(names, 3):
                board.set_light(name, transition_ms=0, **scene[name])
            assert picture() == before, scene
            assert {name: as_scene_call(it) for name, it in board.reports().items()} == scene
