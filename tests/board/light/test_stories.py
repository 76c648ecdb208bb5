"""A Sunrise starts at dawn whenever it is asked for."""

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

HALVES = [{"name": "Left", "start": 0, "length": 10}, {"name": "Right", "start": 10, "length": 10}]


def risen(board, light):
    """Gives the light of dawn."""
    board.set_light(light, on=True, effect="Sunrise")
    board.advance(400)
    dawn = board.strip().levels.sum()
    for _ in range(7):
        board.skip(100_000)
    assert board.strip().levels.sum() > 10 * dawn
    return dawn


@pytest.mark.parametrize("off_first", [False, True])
@pytest.mark.parametrize(
    ("segments", "first", "second"),
    [([], "Strip", "Strip"), (HALVES, "Strip", "Strip"), (HALVES, "Left", "Left")],
)
def test_asking_again_fades_back_to_dawn(segments, first, second, off_first):
    with SteppedBoard([strip(pixels=20, segments=segments)]) as board:
        dawn = risen(board, first)
        day = board.strip().levels.sum()
        if off_first:
            board.set_light(second, on=False)
        board.set_light(second, on=True, effect="Sunrise")
        sums = [day] + [frame.levels.sum() for frame in board.advance(400)]
        assert sums[-1] == pytest.approx(dawn, rel=0.1)
        assert np.abs(np.diff(sums)).max() < day / 4


def test_a_look_starts_its_sunrise_too_and_other_commands_do_not():
    with SteppedBoard([strip(pixels=20)]) as board:
        dawn = risen(board, "Strip")
        board.action("save_look", light="Strip", name="Morning")
        board.set_light("Strip", on=True, brightness=254, intensity=51)
        board.action("set_lights", changes=[{"light": 1, "effect": "Sunrise"}])
        assert board.advance(400)[-1].levels.sum() > 10 * dawn
        board.set_light("Strip", effect="Morning")
        assert board.advance(400)[-1].levels.sum() == pytest.approx(dawn, rel=0.1)
