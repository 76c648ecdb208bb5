"""`route: spi`. Any pulse outside a chip's datasheet fails a test as its board closes."""

import random

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate
from ws28xx_tools.wire.datasheets import DATASHEETS


def on_spi(name="Strip", pin=4, **more):
    return strip(name, pin, route="spi", gamma=1, transition_ms=0, **more)


@pytest.mark.parametrize("soc", ["esp32", "esp32c3", "esp32c6"])
def test_every_chip_gets_pulses_inside_its_datasheet(soc):
    with SteppedBoard([on_spi()], soc=soc) as board:
        for chip in DATASHEETS:
            board.action("set_settings", settings={"strips": [on_spi(chip=chip, pixels=2)]})
            board.set_light("Strip", on=True, rgb=[255, 0, 0], brightness=255)
            assert board.advance(50)[-1].pixels[1][:3] in ((255, 0, 0), (65535, 0, 0)), chip
            assert board.action("status")["strips"][0]["route"] == "spi"


def test_two_strips_of_the_greatest_length_show_their_own_pixels_and_can_be_counted():
    strips = [on_spi("A", 4, pixels=340), on_spi("B", 13, pixels=340)]
    with SteppedBoard(strips, bits=32, heap_kb=130) as board:
        painted = {name: random.Random(name).randbytes(3 * 340) for name in "AB"}
        for name, data in painted.items():
            board.action("set_pixels", data, light=name, brightness=255)
        board.action("show_count", strip="A", duration_ms=100)
        board.advance(50)
        assert board.pixels("A")[9] == (64, 0, 0)
        board.advance(200)
        for name, data in painted.items():
            assert bytes(level for pixel in board.pixels(name) for level in pixel) == data


@pytest.mark.parametrize(
    ("strips", "reason"),
    [
        ([on_spi(pixels=341)], "only 340 such pixels"),
        ([on_spi(chip="ws2913", pixels=171)], "only 170 such pixels"),
        ([on_spi("A", 4), on_spi("B", 5)], "an ESP32-C3 has SPI for only 1"),
    ],
)
def test_what_spi_cannot_send_is_refused(strips, reason):
    with pytest.raises(Refusal, match=reason) as refusal:
        validate({"strips": strips}, "esp32c3")
    assert refusal.value.path[-1] == "route"


@pytest.mark.parametrize(("data", "rests_high"), [("b'\\x88' * 4093", True), ("bytes(9)", False)])
def test_the_stand_in_pauses_between_transactions_and_may_idle_high(data, rests_high):
    with SteppedBoard([strip(pixels=400)], boot=False, strict=False) as board:
        board.eval(
            "import machine, time; bus = machine.SPI(1, 3200000, sck=None, mosi=4, miso=None)"
        )
        board.eval(f"time.sleep_ms(1); bus.write({data}); time.sleep_ms(1)")
        board.eval("_ = machine.Pin(5, machine.Pin.OUT)  # Any event lets that time pass.")
        assert board.rig.lines[4].level == rests_high
        assert bool(board.violations) == rests_high
