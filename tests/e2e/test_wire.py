"""What the shipped firmware puts on the wire. Any violation fails a test as its board closes."""

import random
import re
import subprocess

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, SteppedBoard
from ws28xx_tools import firmware
from ws28xx_tools.wire.datasheets import DATASHEETS

ROUTES = ["pulses", "bitstream", "spi"]
PINS = {
    "esp32": [4, 13, 14, 18, 19, 21, 22, 23],
    "esp32s2": [1, 2, 3, 4, 5, 6, 7, 8],
    "esp32s3": [1, 2, 4, 5, 6, 7, 8, 9],
    "esp32c3": [0, 1, 3, 4, 5, 6, 7, 10],
    "esp32c6": [0, 1, 2, 3, 6, 7, 18, 19],
}


def routes(board):
    return list(board.action("describe")["routes"].values())


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("chip", DATASHEETS)
def test_every_frame_has_its_reset_even_back_to_back_on_one_pixel(chip, route):
    wrap_soon = TICKS_PERIOD - 3000
    with SteppedBoard([strip(chip=chip, pixels=1, route=route)], ticks_us=wrap_soon) as board:
        assert routes(board) == [route]
        for level in range(100, 120):
            board.set_light("Strip", on=True, rgb=[255, level, 0], transition_ms=0)
            board.eval("while board.drivers[0].route.busy(): pass\nboard.tick()")
        board.advance(20)
        resets_us = [frame.reset_ns / 1000 for frame in board.frames()]
        assert len(resets_us) >= 20
        assert DATASHEETS[chip].reset_us <= min(resets_us)
        assert sorted(resets_us)[10] < DATASHEETS[chip].reset_us + 100, "not back to back"


@pytest.mark.parametrize("route", ROUTES)
def test_the_line_is_held_low_between_frames_and_after_its_strip_is_removed(route):
    with SteppedBoard([strip(route=route)]) as board:
        line = board.rig.lines[4]
        for change in (
            lambda: None,
            lambda: board.set_light("Strip", on=True, rgb=[255, 255, 255], transition_ms=0),
            lambda: board.set_light("Strip", on=False, transition_ms=0),
            lambda: board.action("set_settings", settings={"name": "Empty", "strips": []}),
        ):
            change()
            board.advance(500)
            assert (line.level, len(line.coming)) == (0, 0)
            assert line.driven_since_ns is not None


@pytest.mark.parametrize("soc", PINS)
def test_any_number_of_strips_leaves_bitstream_a_channel(soc):
    def strips(count):
        return [strip(f"Strip {pin}", pin, pixels=3) for pin in PINS[soc][:count]]

    with SteppedBoard(strips(8), soc=soc) as board:
        for count in (8, 1, 2, 3, 4, 5, 7, 8):
            board.action("set_settings", settings={"name": "Many", "strips": strips(count)})
            for name in board.ids:
                board.set_light(name, on=True, rgb=[255, 0, 0], brightness=255, transition_ms=0)
            board.advance(300)
            assert [board.pixels(name) for name in board.ids] == [[(255, 0, 0)] * 3] * count
            assert "pulses" in routes(board)


def test_rewiring_lit_strips_breaks_no_rule():
    chance = random.Random(7)

    def any_strips():
        strips = []
        for name, pin in zip("ABC", chance.sample(PINS["esp32"][:4], 3), strict=True):
            more = {"route": chance.choice(ROUTES[:2] if name == "C" else ROUTES)}
            if chance.random() < 0.4:
                relay_pin = chance.choice((21, 22))
                more["relay"] = {"pin": relay_pin, "settle_ms": 5, "inverted": relay_pin == 22}
            strips.append(strip(name, pin, chance.choice(list(DATASHEETS)), 3, **more))
        return strips[: chance.randint(1, 3)]

    with SteppedBoard(any_strips()) as board:
        for _ in range(40):
            board.action("set_settings", settings={"strips": any_strips()})
            for name in board.ids:
                board.set_light(name, on=True, effect="Rainbow", transition_ms=0)
            board.advance(chance.randint(30, 50))
            assert all(board.strip(name).levels.any() for name in board.ids)


@pytest.mark.parametrize("route", ROUTES)
def test_sigrok_reads_the_same_colours_from_the_capture(tmp_path, route):
    capture = tmp_path / "pins.vcd"
    colours = random.Random(2812).randbytes(3 * 8)
    # sigrok's decoder takes a bit as one when it is high for over half its period.
    strips = [strip("Other", 5), strip("Shelf", 16, "ws2813a", gamma=1, route=route)]
    with SteppedBoard(strips, capture=capture) as board:
        board.action("set_pixels", colours, light="Shelf", brightness=255, transition_ms=0)
        board.advance(40)
        assert bytes(level for pixel in board.pixels("Shelf") for level in pixel) == colours
        ours = ["{:02x}{:02x}{:02x}".format(*p) for f in board.frames("Shelf") for p in f.pixels]
    decoder = ["-P", "rgb_led_ws281x:din=gpio16", "-A", "rgb_led_ws281x=rgb"]
    command = ["sigrok-cli", "-I", "vcd:downsample=25", "-i", capture, *decoder]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert re.findall("#([0-9a-f]{6})", output) == ours


@pytest.mark.parametrize(("arch", "number"), [("xtensawin", 10), ("rv32imc", 11)])
def test_the_firmware_compiles_for_the_boards(arch, number):
    firmware.compile_module(firmware.LAUNCHER.read_text(), "main.py", arch)
    program = firmware.linked()
    compiled = program.compiled(lambda source, name: firmware.compile_module(source, name, arch))
    for unit, header in zip(program.plan.units, compiled, strict=True):
        has_machine_code = any(definition.is_machine_code for definition in unit.definitions)
        assert header[2] >> 2 & 15 == (number if has_machine_code else 0), unit.number
