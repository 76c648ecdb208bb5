import itertools

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

DARK = (0, 0, 0)
PIXELS = 10


@pytest.mark.parametrize(
    ("reverse", "skip", "dead", "segment_reverse"),
    list(itertools.product([False, True], [0, 2], [[], [0, 4, 9]], [None, False, True])),
)
def test_reverse_skip_dead_pixels_and_segments_in_every_combination(
    reverse, skip, dead, segment_reverse
):
    settings = strip(pixels=PIXELS, gamma=1, reverse=reverse, skip=skip, dead_pixels=dead)
    if segment_reverse is not None:
        settings["segments"] = [
            {"name": "Part", "start": 1, "length": 4, "reverse": segment_reverse}
        ]
    picture = [(10 + position, 0, 0) for position in range(PIXELS - skip)]
    part = [(0, 10 + position, 0) for position in range(4)]
    with SteppedBoard([settings]) as board:
        board.action("set_pixels", bytes(itertools.chain(*picture)), light="Strip")
        if segment_reverse is not None:
            board.action("set_pixels", bytes(itertools.chain(*part)), light="Part")
            picture[1:5] = part[::-1] if segment_reverse else part
        board.advance(300)
        wire = [DARK] * skip + (picture[::-1] if reverse else picture)
        assert board.pixels() == [DARK if at in dead else it for at, it in enumerate(wire)]


def test_a_reversed_segment_runs_its_effect_the_other_way():
    segments = [
        {"name": "Out", "start": 0, "length": 12},
        {"name": "Back", "start": 12, "length": 12, "reverse": True},
    ]
    with SteppedBoard([strip(pixels=24, segments=segments)]) as board:
        board.advance(10)
        for name in ("Out", "Back"):  # with no tick between, so that they start together
            request = {"light": board.ids[name], "on": True, "effect": "Rainbow"}
            board.eval(f"board.command({request})")
        board.advance(1000)
        pixels = board.pixels()
        assert pixels[:12] == pixels[:11:-1] != pixels[12:]


def test_the_order_wizard_lights_one_channel_of_the_wire_and_gives_the_look_back():
    with SteppedBoard([strip(chip="sk6812_rgbw", pixels=2, white_balance=[1, 0.5, 0.2])]) as board:
        for channel in range(4):
            board.action("show_channel", strip="Strip", channel=channel)
            data = board.advance(50)[-1].data
            assert [bool(byte) for byte in data] == [at == channel for at in range(4)] * 2
        board.action("show_channel", strip="Strip", channel=0, duration_ms=0)
        assert not any(board.advance(50)[-1].data)
    with SteppedBoard() as board, pytest.raises(Refusal, match="only 3 channels"):
        board.action("show_channel", strip="Strip", channel=3)


@pytest.mark.parametrize("route", ["pulses", "bitstream"])
def test_the_counting_pattern_marks_physical_pixels_past_the_end(route):
    settings = strip(pixels=8, reverse=True, skip=2, dead_pixels=[3], route=route)
    with SteppedBoard([settings], physical={4: {"pixels": 120}}) as board:
        board.set_light("Strip", on=True, transition_ms=0)
        board.advance(50)
        before = board.pixels()
        board.action("show_count", strip="Strip", pixels=110, duration_ms=3000)
        board.advance(2900)
        lit = [
            "".join(c for c, level in zip("rgb", it, strict=True) if level) for it in board.pixels()
        ]
        assert lit[:10] == ["rgb"] * 4 + ["g"] + ["rgb"] * 4 + ["r"]
        assert (lit[99], lit[109], lit[110]) == ("b", "r", "")
        board.advance(200)
        assert board.pixels() == before
        assert board.action("describe")["routes"] == {"1": route}
