"""The virtual chips against the datasheets. The figures here are copied from the sheets again."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.waveforms import LONG_T1L, SHORT_T1L, edges_of
from ws28xx_board.hardware.chips import CHIPS
from ws28xx_tools.simulator.strip import VirtualStrip, Wiring
from ws28xx_tools.wire.datasheets import DATASHEETS
from ws28xx_tools.wire.decoder import Decoder

PULSES = ("T0H", "T0L", "T1H", "T1L")
V5 = ((220, 380), (580, 1000), (580, 1000), (580, 1000))
WS2813 = ((220, 380), (580, 1600), (580, 1600), (220, 420))
SHEETS = {
    "ws2812b": (V5, 280, LONG_T1L),
    "ws2813a": (WS2813, 280, SHORT_T1L),
    "ws2813d": (WS2813, 280, SHORT_T1L),
    "ws2815": (((220, 480), (750, 2000), (750, 2000), (220, 480)), 300, SHORT_T1L),
    "ws2815_mini": (WS2813, 280, SHORT_T1L),
    "ws2913": (V5, 280, LONG_T1L),
}


def chips(chip, pixels, **more):
    strip = {"name": "Strip", "pin": 4, "chip": chip, "pixels": pixels, **more}
    return VirtualStrip(Wiring.from_settings(strip))


def send(strip, *frames, **signal):
    """Give the pixels after each latch, and the kinds of violation."""
    edges = edges_of(*frames, **signal)
    strip.decoder.feed(np.array(edges))
    strip.decoder.settle(edges[-1] + 1_000_000)
    latched, violations = strip.latch()
    return [frame.pixels for frame in latched], {violation.kind for violation in violations}


def test_every_chip_of_the_firmware_has_a_datasheet():
    assert set(DATASHEETS) == set(CHIPS)


@pytest.mark.parametrize("chip", SHEETS)
@pytest.mark.parametrize("index", range(4), ids=PULSES)
def test_a_window_includes_its_limits_and_not_a_nanosecond_more(chip, index):
    windows, _, good = SHEETS[chip]
    least, most = windows[index]
    for length, outside in ((least - 1, True), (least, False), (most, False), (most + 1, True)):
        timing = (*good[:index], length, *good[index + 1 :])
        _, kinds = send(chips(chip, 1), b"\x5a" * 24, timing=timing)
        assert kinds & set(PULSES) == ({PULSES[index]} if outside else set()), length


@pytest.mark.parametrize(
    ("chip", "timing"),
    [
        ("ws2815", (300, 1101, 900, 350)),
        ("ws2913_8bit", (300, 949, 650, 600)),
        ("ws2913_8bit", (300, 950, 650, 599)),
    ],
)
def test_good_pulses_can_still_make_a_wrong_period(chip, timing):
    assert send(chips(chip, 1), b"\x5a" * 3, timing=timing)[1] == {"period"}


@pytest.mark.parametrize("chip", ["ws2812b", "ws2813a", "ws2815", "ws2815_mini"])
def test_after_a_short_reset_the_next_frame_runs_on_down_the_strip(chip):
    _, reset_us, timing = SHEETS[chip]
    one, two, dark = (1, 1, 1), (2, 2, 2), (0, 0, 0)
    frames = bytes(one), bytes(two)
    enough = send(chips(chip, 2), *frames, timing=timing, reset_ns=reset_us * 1000)
    assert enough == ([[one, dark], [two, dark]], set())
    short = send(chips(chip, 2), *frames, timing=timing, reset_ns=reset_us * 1000 - 1)
    assert short == ([[one, two]], {"reset"})


def test_nothing_shows_until_the_reset_is_over():
    strip, edges = chips("ws2812b", 1), edges_of(b"\1\2\3")
    strip.decoder.feed(np.array(edges))
    strip.decoder.settle(edges[-1] + 279_999)
    assert strip.latch() == ([], [])
    strip.decoder.settle(edges[-1] + 280_000)
    assert strip.latch()[0][0].pixels == [(2, 1, 3)]


def test_each_pulse_outside_its_window_is_counted():
    decoder, edges = Decoder(DATASHEETS["ws2812b"]), np.array(edges_of(bytes(30)))
    edges[[11, 301]] += [100, 90]
    decoder.feed(edges)
    (violation,) = decoder.violations
    assert violation.count == 2
    assert violation.message == "T0H is 390 to 400 ns; the WS2812B-V5 needs 220 to 380 ns"


def test_a_line_that_idles_high_is_reported_once():
    decoder = Decoder(DATASHEETS["ws2812b"])
    decoder.feed(np.array([1000]))
    decoder.settle(100_000)
    decoder.settle(200_000)
    assert [violation.kind for violation in decoder.violations] == ["idle"]


@pytest.mark.parametrize(
    ("chip", "wire", "pixel"),
    [
        ("ws2812b", "010203", (2, 1, 3)),
        ("ws2815_mini", "010203", (1, 2, 3)),
        ("ws2913_8bit", "010203", (1, 2, 3)),
        ("sk6812_rgbw", "01020304", (2, 1, 3, 4)),
        ("ws2814", "01020304", (2, 3, 4, 1)),
        ("ws2816", "010203040506", (0x0304, 0x0102, 0x0506)),
    ],
)
def test_colour_order_and_depth(chip, wire, pixel):
    assert send(chips(chip, 1), bytes.fromhex(wire))[0] == [[pixel]]


def test_chips_past_the_data_keep_their_colour_and_extra_data_is_lost():
    shown, kinds = send(chips("ws2812b", 2), bytes([1] * 3 + [2] * 3 + [3] * 3), bytes([9] * 3))
    assert (shown, kinds) == ([[(1, 1, 1), (2, 2, 2)], [(9, 9, 9), (2, 2, 2)]], set())


def test_half_a_pixel_is_reported_and_not_shown():
    assert send(chips("ws2812b", 2), bytes([1] * 4)) == ([[(1, 1, 1), (0, 0, 0)]], {"length"})


GAIN = int("00001" "00010" "11111" "1", 2).to_bytes(2)  # fmt: skip
DEEP = bytes.fromhex("1234 5678 9abc")


@pytest.mark.parametrize(
    ("place", "wire"),
    [("first", GAIN + DEEP * 2), ("each_pixel", (GAIN + DEEP) * 2), ("last", DEEP * 2 + GAIN)],
)
def test_the_ws2913_takes_its_gain_word(place, wire):
    strip = chips("ws2913", 2, gain_word=place)
    assert send(strip, wire) == ([[(0x1234, 0x5678, 0x9ABC)] * 2], set())
    assert strip.gain == (1, 2, 31)


def test_a_ws2913_frame_needs_its_gain_word_and_check_bit():
    assert "length" in send(chips("ws2913", 2), DEEP * 2)[1]
    strip = chips("ws2913", 1)
    assert send(strip, b"\xff\xfe" + DEEP)[1] == {"gain"}
    assert strip.gain is None


@pytest.mark.parametrize(
    ("chip", "wiring", "lit"),
    [
        ("ws2813a", {"dead": [2]}, "12.456"),
        ("ws2815", {"dead": [0, 3]}, ".23.56"),
        ("ws2815_mini", {"dead": [1, 3]}, "1.3.56"),
        ("ws2815", {"dead": [2, 3]}, "12...."),
        ("ws2813a", {"dead": [2], "backup": False}, "12...."),
        ("ws2812b", {"dead": [2]}, "12...."),
    ],
)
def test_the_backup_input_passes_one_dead_chip_but_not_two(chip, wiring, lit):
    wire = bytes(level for level in range(1, 7) for _ in range(3))
    (shown,), _ = send(chips(chip, 6, **wiring), wire)
    assert "".join(str(pixel[0] or ".") for pixel in shown) == lit


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.binary(min_size=1, max_size=9), min_size=1, max_size=4),
    st.lists(st.integers(0, 600), max_size=8),
)
def test_it_does_not_matter_where_the_stream_of_edges_is_split(frames, splits):
    edges = np.array(edges_of(*frames))
    decoder = Decoder(DATASHEETS["ws2913"])
    for piece in np.split(edges, sorted(splits)):
        decoder.feed(piece)
    decoder.settle(edges[-1] + 280_000)
    assert [np.packbits(burst.bits).tobytes() for burst in decoder.bursts] == frames
    assert decoder.tallies["period"].count == len(edges) // 2 - len(frames)
    assert not decoder.violations
