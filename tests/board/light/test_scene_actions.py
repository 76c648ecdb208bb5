"""`set_lights` and `get_paint`, by which a client keeps scenes."""

import base64
import zlib

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

RED = (255, 0, 0)
THIRDS = [{"name": name, "start": 100 * at, "length": 100} for at, name in enumerate("ABC")]
PLAIN = {"gamma": 1.0, "transition_ms": 0}


@pytest.fixture
def board():
    strips = [strip("Shelf", pixels=300, segments=THIRDS, **PLAIN), strip("Desk", 18, **PLAIN)]
    with SteppedBoard(strips, bits=32) as board:
        yield board


def test_paint_goes_in_and_only_unknown_pages_come_out(board):
    shelf = board.ids["Shelf"]
    pixels = bytes(at * 7 % 256 for at in range(900))
    change = {"light": shelf, "on": True, "effect": "Painted"}
    board.action("set_lights", pixels, changes=[change], paint=[[shelf, 0, 300]])
    board.advance(100)
    assert bytes(level for pixel in board.pixels() for level in pixel) == pixels

    first = board.action("get_paint", light=shelf)
    rest = board.action("get_paint", light=shelf, page=first["next"])
    pages = [base64.b64decode(text) for _, text in first["pages"] + rest["pages"]]
    assert (b"".join(pages), rest["next"]) == (pixels, None)

    board.action("set_pixels", light=shelf, ranges=[{"start": 130, "rgb": RED}])
    known = "".join(f"{zlib.crc32(page):08x}" for page in pages)
    assert [page for page, _ in board.action("get_paint", light=shelf, known=known)["pages"]] == [2]


def test_a_refusal_names_its_cause_and_changes_nothing(board):
    ids, before = board.ids, board.reports()
    good = {"light": ids["A"], "on": True}
    for more, data, path in (
        (
            {"changes": [good, {"light": ids["B"], "effect": "Mumble"}]},
            b"",
            ("changes", 1, "effect"),
        ),
        ({"changes": [good, good | {"flash_ms": 5}]}, b"", ("changes", 1, "flash_ms")),
        ({"changes": [good, 7]}, b"", ("changes", 1)),
        ({"changes": [good, {"light": ids["Desk"]}]}, b"", ("changes",)),
        ({"changes": [good], "paint": [[ids["A"], 99, 2]]}, bytes(6), ("paint", 0)),
        ({"changes": [good], "paint": [[ids["A"], 0, 2]]}, bytes(3), ("data",)),
    ):
        with pytest.raises(Refusal) as refusal:
            board.action("set_lights", data, **more)
        assert refusal.value.path == path
    assert board.reports() == before


def test_it_hurries_the_fades_of_the_segments_that_it_names_and_no_other(board):
    board.set_light("Shelf", on=True, rgb=RED, transition_ms=600_000)
    changes = [{"light": board.ids[name], "on": True, "rgb": RED} for name in "AB"]
    board.action("set_lights", changes=changes)
    board.advance(200)
    assert board.pixels()[:200] == [RED] * 200
    assert max(board.pixels()[200:]) < (5, 0, 0)
