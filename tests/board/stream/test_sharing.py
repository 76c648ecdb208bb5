"""Which lights a stream takes, how they come back, and what its untyped pixels mean."""

import numpy as np
import pytest

from tests.board.stream.test_ddp import BLUE, DARK, GREEN, RED, StreamingBoard, packet
from tests.support.board_base import strip

TWO = [strip("A", 4, pixels=4), strip("B", 13, pixels=4)]


def halves(**right):
    left = {"name": "Left", "start": 0, "length": 2}
    return [strip(pixels=4, segments=[left, {"name": "Right", "start": 2, "length": 2, **right}])]


def play(board, pixels, duration_ms=600, offset=0):
    return [
        frame
        for _ in range(duration_ms // 100)
        for frame in board.send(packet(pixels, offset), then_ms=100)
    ]


@pytest.mark.parametrize(("reached", "other", "offset"), [("A", "B", 0), ("B", "A", 12)])
def test_a_strip_that_the_data_does_not_reach_is_left_alone(reached, other, offset):
    with StreamingBoard(TWO) as board:
        board.set_light(other, on=True, rgb=GREEN, transition_ms=0)
        frames = play(board, [RED] * 4, 1500, offset)
        assert all(it.pixels == [GREEN] * 4 for it in frames if it.name == other)
        board.set_light(other, on=False)
        frames = play(board, [BLUE] * 4, offset=offset)
        assert len({it.pixels[0] for it in frames if it.name == other}) > 10, "it fades as ever"
        assert (board.pixels(reached), board.pixels(other)) == ([BLUE] * 4, [DARK] * 4)
        assert board.eval("board.streaming")


def test_a_strip_returns_when_the_data_stops_reaching_it():
    with StreamingBoard(TWO) as board:
        board.set_light("B", on=True, rgb=GREEN)
        play(board, [RED] * 8)
        assert board.pixels("B") == [RED] * 4
        play(board, [BLUE] * 4, 2900)
        assert (board.pixels("A"), board.pixels("B")) == ([BLUE] * 4, [GREEN] * 4)


def test_turning_a_strip_off_takes_only_that_one_out():
    with StreamingBoard(TWO) as board:
        play(board, [RED] * 8)
        board.set_light("A", on=False)
        play(board, [RED] * 4 + [BLUE] * 4)
        assert (board.pixels("A"), board.pixels("B")) == ([DARK] * 4, [BLUE] * 4)
        board.set_light("B", on=False)
        play(board, [RED] * 8)
        assert not board.eval("board.streaming")


def test_a_segment_that_is_turned_off_shows_what_it_reports_until_the_sender_pauses():
    with StreamingBoard(halves()) as board:
        board.set_light("Strip", on=True, rgb=GREEN)
        play(board, [RED] * 4)
        board.set_light("Right", on=False)
        play(board, [BLUE] * 4)
        assert board.pixels() == [BLUE, BLUE, DARK, DARK]
        board.set_light("Right", on=True)
        play(board, [RED] * 4)
        assert board.pixels() == [RED, RED, GREEN, GREEN]
        board.advance(2600)
        play(board, [BLUE] * 4)
        assert board.pixels() == [BLUE] * 4


@pytest.mark.parametrize(("right", "count"), [({"ddp": False}, 4), ({}, 2)])
def test_a_segment_that_is_left_out_or_not_reached_keeps_its_look_and_its_gamma(right, count):
    with StreamingBoard(halves(**right)) as board:
        board.action("gradient", light="Right", colors=[[0, 128, 0]] * 2)
        play(board, [(128, 0, 0)] * count)
        assert board.pixels() == [(128, 0, 0)] * 2 + [(0, 56, 0)] * 2


def test_a_strip_that_is_left_out_has_no_place_in_the_stream():
    with StreamingBoard([TWO[0] | {"ddp": False}, TWO[1]]) as board:
        board.set_light("A", on=True, rgb=GREEN)
        play(board, [RED] * 4 + [BLUE] * 4)
        assert (board.pixels("A"), board.pixels("B")) == ([GREEN] * 4, [RED] * 4)


@pytest.mark.parametrize("chip", ["ws2812b", "ws2913"])
@pytest.mark.parametrize(
    ("end", "after"),
    [
        (lambda board: board.advance(2400), BLUE),
        (lambda board: board.action("end_stream"), BLUE),
        (lambda board: board.set_light("Strip", on=False, transition_ms=400), DARK),
    ],
)
def test_a_streams_end_fades_from_what_was_showing(chip, end, after):
    shown = [(128, 40, 0), (3, 200, 0), (255, 1, 0)]
    with StreamingBoard([strip(chip=chip, pixels=3)]) as board:
        board.set_light("Strip", on=True, rgb=BLUE)
        play(board, shown)
        first = len(board.frames()) - 1
        end(board)
        board.advance(500)
        steps = np.array([it.levels for it in board.frames()[first:]], float)
        steps /= 257 if chip == "ws2913" else 1
        assert np.abs(steps[0] - shown).max() < 0.1 and (steps[-1] == after).all()
        changes = np.diff(steps, axis=0)
        assert np.abs(changes).max() < 40
        assert changes[:, :, :2].max() < 1.1 and changes[:, :, 2].min() >= 0


RGBW = strip("W", 4, "sk6812_rgbw", 4)


@pytest.mark.parametrize("flags", [0x41, 0x40])
@pytest.mark.parametrize(
    ("pixel", "count"),
    [((200, 0, 0, 0), 4), ((200, 0, 0), 4), ((200, 0, 0), 40), ((0, 9, 0, 7), 2)],
)
def test_untyped_pixels_are_rgbw_or_rgb_by_the_length_of_the_frame(flags, pixel, count):
    with StreamingBoard([RGBW]) as board:
        frames = board.send(packet([pixel] * count, kind=0, flags=flags), then_ms=60)
        expected = ([(*pixel, 0)[:4]] * count + [(0, 0, 0, 0)] * 4)[:4]
        assert [frame.pixels for frame in frames] == [expected]


@pytest.mark.parametrize("pushes", [True, False])
@pytest.mark.parametrize("white", [(200, 0, 0, 9), (200, 0, 0)])
def test_no_untyped_frame_is_misread_though_it_comes_in_pieces_for_two_kinds_of_strip(
    white, pushes
):
    data = bytes(white) * 400 + bytes(BLUE) * 100
    packets = [
        packet(data[:1440], kind=0, flags=0x40),
        packet(data[1440:], 1440, kind=0, flags=0x40 | pushes),
    ]
    with StreamingBoard([RGBW | {"pixels": 400}, strip("B", 13, pixels=100)]) as board:
        board.advance(100)
        frames = board.send(*packets, *packets, then_ms=150)
        expected = {"W": [(*white, 0)[:4]] * 400, "B": [BLUE] * 100}
        assert {frame.name for frame in frames} == {"W", "B"}
        assert all(frame.pixels == expected[frame.name] for frame in frames)


def test_an_untyped_sender_of_the_other_kind_needs_no_pause():
    with StreamingBoard([RGBW]) as board:
        for pixel in ((0, 0, 50), (200, 0, 0, 9), (0, 60, 0)):
            board.send(packet([pixel] * 4, kind=0))
            assert board.pixels() == [(*pixel, 0)[:4]] * 4
