"""The chip table against the datasheets. The figures here are a separate copy, on purpose."""

import pytest

from ws28xx_board.hardware.chips import CHIPS, GAIN_CENTI_MA, by_id

LONG = ((220, 380), (580, 1000), (580, 1000), (580, 1000))
SHORT = ((220, 380), (580, 1600), (580, 1600), (220, 420))
SK6812 = ((150, 450), (750, 1050), (450, 750), (450, 750))

# The windows of T0H, T0L, T1H and T1L in ns, the reset in µs, the order, bits, and mA a channel.
SHEETS = {
    "ws2812b": (LONG, 280, "grb", 8, 12),
    "ws2813a": (SHORT, 280, "grb", 8, 16),
    "ws2813b": (SHORT, 280, "grb", 8, 16),
    "ws2813c": (SHORT, 280, "grb", 8, 5),
    "ws2813d": (SHORT, 280, "grb", 8, 5),
    "ws2815": (((220, 480), (750, 2000), (750, 2000), (220, 480)), 300, "grb", 8, 15),
    "ws2815_mini": (SHORT, 280, "rgb", 8, 15),
    "ws2913": (LONG, 280, "rgb", 16, 17),
    "ws2913_8bit": (LONG, 280, "rgb", 8, 17),
    "ws2811": (SHORT, 280, "rgb", 8, 16.5),
    "sk6812": (SK6812, 80, "grb", 8, 20),
    "sk6812_rgbw": (SK6812, 80, "grbw", 8, 20),
    "ws2814": (LONG, 350, "wrgb", 8, 15.5),
    "ws2805": (LONG, 280, "rgbwc", 8, 20),
    "ws2816": (((200, 320), (800, 1200), (520, 800), (480, 1000)), 280, "grb", 16, 20),
}


@pytest.mark.parametrize("chip_id", sorted(CHIPS.keys() | SHEETS.keys()))
def test_each_row_is_inside_its_datasheet(chip_id):
    chip = by_id(chip_id)
    windows, reset_us, order, bits, channel_ma = SHEETS[chip_id]
    for duration_ns, (shortest, longest) in zip(chip.timing_ns, windows, strict=True):
        assert shortest <= duration_ns <= longest
        assert duration_ns % 50 == 0, "RMT would cut it to its 50 ns tick"
    assert sum(chip.timing_ns[:2]) == sum(chip.timing_ns[2:]) == 1250
    assert chip.reset_us >= reset_us
    assert (chip.order, chip.bits, chip.channel_ma) == (order, bits, channel_ma)


def test_the_gain_currents_are_the_sheets():
    sheet = """
        0.00 0.57 1.18 1.77 2.40 2.96 3.56 4.14 4.68 5.25 5.84 6.40 6.99 7.55 8.13 8.67
        9.21 9.77 10.36 10.90 11.49 12.02 12.60 13.12 13.61 14.14 14.71 15.23 15.79 16.30 16.86
        17.36"""
    assert [f"{centi_ma / 100:.2f}" for centi_ma in GAIN_CENTI_MA] == sheet.split()
