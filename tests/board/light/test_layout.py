import itertools

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate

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


def physical(picture, pixels, skip, group, mirror, reverse):
    """Repeat, cut to length, turn round, fold, and put the skipped pixels in front."""
    count = pixels - skip
    run = [it for it in picture for _ in range(group)][: (count + 1) // 2 if mirror else count]
    run = run[::-1] if reverse else run
    return [DARK] * skip + run + run[: count - len(run)][::-1]


@pytest.mark.parametrize(
    "chip", [{}, {"chip": "ws2913", "gain_word": "each_pixel"}, {"chip": "ws2805"}]
)
def test_group_and_mirror_with_every_other_layout_setting(chip):
    part = {"name": "Part", "start": 0, "length": 2, "reverse": True}
    with SteppedBoard([strip(pixels=13, **chip)], bits=32) as board:
        for (group, mirror), reverse, skip, dead in itertools.product(
            [(1, True), (2, False), (3, False), (3, True)], [False, True], [0, 1], [[], [1, 6, 12]]
        ):
            layout = {"skip": skip, "group": group, "mirror": mirror, "reverse": reverse}
            settings = strip(pixels=13, gamma=1, dead_pixels=dead, segments=[part], **layout)
            board.action("set_settings", settings={"strips": [settings | chip]})
            positions = -(-(13 - skip) // (group * (1 + mirror)))
            picture = [(40 * position + 10, 0, 0) for position in range(positions)]
            data = bytes(itertools.chain(*picture))
            with pytest.raises(Refusal, match="past the end"):
                board.action("set_pixels", data + bytes(3), light="Strip")
            board.action("set_pixels", data, light="Strip", transition_ms=0)
            board.action("set_pixels", bytes([0, 9, 0]), light="Part", transition_ms=0)
            picture[1] = (0, 9, 0)
            board.advance(20)
            wire = physical(picture, 13, **layout)
            levels = board.strip().levels[:, :3] / (257 if chip.get("chip") == "ws2913" else 1)
            assert list(map(tuple, levels.round())) == [
                DARK if at in dead else it for at, it in enumerate(wire)
            ], settings


@pytest.mark.parametrize("limit_ma", [None, 400, 48])
def test_the_limit_the_estimate_and_faint_paint_count_physical_pixels(limit_ma):
    settings = strip(pixels=41, group=6, mirror=True, dead_pixels=[0, 7], max_current_ma=limit_ma)
    with SteppedBoard([settings], bits=32) as board:
        board.set_light("Strip", on=True)
        drawn_ma = [41 + it.levels.sum() * 12 / 255 for it in board.advance(300)]
        assert -8 < drawn_ma[-1] - (limit_ma or 41 + 39 * 36) <= 0 and max(drawn_ma) == drawn_ma[-1]
        estimate_ma = board.action("status")["strips"][0]["current_ma"]
        assert estimate_ma == pytest.approx(drawn_ma[-1], abs=4)
        board.action("gradient", light="Strip", colors=[[0, 30, 0]] * 2, brightness=1)
        board.advance(300)
        assert board.pixels() == [DARK if at in (0, 7) else (0, 1, 0) for at in range(41)]
        board.action("show_count", strip="Strip")
        assert board.advance(20)[-1].levels[9::10, 0].all(), "the pattern ignores the layout"


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"group": 9}, "group is more than its 8 pixels"),
        ({"mirror": True, "segments": [{"name": "A", "start": 2, "length": 3}]}, "position is 3"),
    ],
)
def test_a_layout_that_does_not_fit_is_refused(more, message):
    with pytest.raises(Refusal, match=message):
        validate({"strips": [strip(**more)]}, "esp32")
