"""Palettes of the user's own, by what the chips show."""

import random
import shutil
from pathlib import Path

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate
from ws28xx_tools import settings_file
from ws28xx_tools.errors import UserError

SAMPLE = Path(__file__).parents[2] / "formats" / "flash_1_own"
STRIPS = [strip(pixels=480, gamma=1, transition_ms=0)]
GREENS, BLUES = "00ff00 008000", "0000ff 000080"


def set_palettes(board, **palettes):
    settings = board.action("get_settings")["settings"]
    board.action("set_settings", settings=settings | {"palettes": palettes})


def channels_lit(board):
    board.advance(100)
    return [any(channel) for channel in zip(*board.pixels(), strict=True)]


@pytest.fixture
def board():
    with SteppedBoard({"strips": STRIPS, "palettes": {"Mine": GREENS}}, bits=32) as board:
        board.set_light("Strip", on=True, effect="Rainbow", palette="mine")
        yield board


def test_every_colour_of_any_number_shows_in_its_turn(board):
    rng = random.Random(1)
    for count in range(2, 17):
        colors = [[rng.randrange(256) for _ in range(3)] for _ in range(count)]
        set_palettes(board, Mine=colors)
        board.advance(50)
        pixels = board.pixels()

        def error(first, colors=colors, pixels=pixels):
            found = (pixels[(first + 480 * at // len(colors)) % 480] for at in range(len(colors)))
            return max(abs(a - b) for pair in zip(found, colors) for a, b in zip(*pair))  # noqa: B905

        assert min(map(error, range(480))) <= 12, count  # a pixel is up to 1/30 of a blend


@pytest.mark.parametrize("effect", ["Fire", "Confetti", "Colorloop", "Comet"])
def test_each_kind_of_brush_takes_it(board, effect):
    board.set_light("Strip", effect=effect, intensity=100 if effect == "Colorloop" else 50)
    board.advance(1000)
    assert channels_lit(board) == [False, True, False]


def test_it_survives_a_power_cut_and_stays_chosen(board):
    set_palettes(board, Mine=BLUES)
    assert channels_lit(board) == [False, False, True]
    board.advance(5000)
    board.power_cut()
    assert board.reports()["Strip"].palette == "Mine"
    assert channels_lit(board) == [False, False, True]
    assert board.action("describe")["palettes"][-1] == "Mine"


def test_lights_and_looks_outlive_their_palette(board):
    board.action("save_look", light="Strip", name="Evening")
    set_palettes(board)
    assert board.reports()["Strip"].palette == "Default"
    assert channels_lit(board) == [True, True, True]
    assert "palettes" not in board.action("get_settings")["settings"]
    board.set_light("Strip", effect="Evening")
    assert channels_lit(board) == [True, True, True]

    set_palettes(board, Mine=BLUES)
    board.set_light("Strip", effect="Evening")
    assert channels_lit(board) == [False, False, True]


def test_the_stored_sample_opens():
    with SteppedBoard() as board:
        board.power_off()
        shutil.copytree(SAMPLE, board.flash, dirs_exist_ok=True)
        board.power_on()
        assert board.reports()["Strip"][4:] == ("Stripes", 50, 50, "Über")
        assert channels_lit(board) == [True, False, True]


@pytest.mark.parametrize(
    ("palettes", "reason"),
    [
        ({"A": ["ff0000"]}, "2 to 16 colors, not 1"),
        ({"A": ["ff0000"] * 17}, "2 to 16 colors, not 17"),
        ({"A": 7}, "2 to 16 colors"),
        ({"A": ["ff0000", "0x12ab"]}, "'0x12ab', which is no color"),
        ({"A": ["ff0000", [0, 0, 256]]}, "from 0 to 255"),
        ({"fire": GREENS}, "is built in"),
        ({"DEFAULT": GREENS}, "is built in"),
        ({"A": GREENS, "a ": BLUES}, "is given twice"),
        ({" ": GREENS}, "is empty"),
        ({"A" * 33: GREENS}, "longer than 32"),
        (dict.fromkeys("abcdefghijklmnopq", GREENS), "holds 16 palettes"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(palettes, reason):
    with pytest.raises(Refusal, match=reason):
        validate({"palettes": palettes}, "esp32")


def test_a_settings_file_takes_colours_as_people_write_them(tmp_path):
    file = tmp_path / "settings.yaml"
    file.write_text('palettes:\n  1984: [001122, "#FF8800", [0, 0, 255]]\n  No: 112233, 000000\n')
    assert settings_file.load(file, "esp32")["palettes"] == {
        "1984": "001122 ff8800 0000ff",
        "No": "112233 000000",
    }
    file.write_text("name: Hall\npalettes:\n  Flag: #ff0000 #ffffff\n")
    with pytest.raises(UserError, match=r"line 3: .* needs quotes"):
        settings_file.load(file, "esp32")
