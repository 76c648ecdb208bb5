"""Effects, painting, alerts and looks."""

import base64
import itertools
import random

import pytest

from tests.support.board_base import strip
from tests.support.junk import mutated
from tests.support.stepped_board import SteppedBoard
from ws28xx_board.errors import Refusal

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
ENDS = [{"name": "Left", "start": 0, "length": 2}, {"name": "Right", "start": 3, "length": 2}]


@pytest.fixture
def board():
    with SteppedBoard([strip(pixels=5, gamma=1)]) as board:
        yield board


def after(board, action, data=b"", light="Strip", **request):
    board.action(action, data, light=light, **request)
    board.advance(400)
    return board.pixels(None)


def test_a_colour_recolours_an_effect_that_uses_one(board):
    after(board, "set_light", on=True, effect="Breathe", palette="Ocean")
    assert after(board, "set_light", rgb=GREEN)[0][::2] == (0, 0) != board.pixels()[0][1:]
    assert board.reports()["Strip"].effect == "Breathe"


def test_a_colour_replaces_an_effect_that_uses_none_but_brightness_keeps_it(board):
    after(board, "set_light", on=True, effect="rainbow")
    assert max(map(max, after(board, "set_light", brightness=40))) <= 40
    assert board.reports()["Strip"].effect == "Rainbow"
    assert after(board, "set_light", rgb=GREEN) == [(0, 40, 0)] * 5
    assert board.reports()["Strip"].effect == "None"


def test_effects_follow_the_clock_at_their_speed_and_not_the_frame_count():
    def picture(speed, play):
        with SteppedBoard([strip(gamma=1, route="bitstream")]) as board:
            board.set_light("Strip", on=True, effect="Rainbow", speed=speed, transition_ms=0)
            play(board)
            board.set_light("Strip", speed=speed)  # for a frame of this very moment
            board.advance(2)
            return list(itertools.chain(*board.pixels()))

    smooth = picture(50, lambda board: board.advance(3200))
    assert picture(50, lambda board: board.skip(3200)) == pytest.approx(smooth, abs=4)
    assert picture(100, lambda board: board.skip(400)) == pytest.approx(smooth, abs=4)
    assert picture(50, lambda board: board.skip(400)) != pytest.approx(smooth, abs=40)


def test_painting_changes_only_the_pixels_it_names(board):
    after(board, "set_light", on=True, rgb=BLUE)
    ranges = [{"start": 1, "length": 2, "rgb": RED}]
    assert after(board, "set_pixels", ranges=ranges) == [BLUE, RED, RED, BLUE, BLUE]
    assert after(board, "set_pixels", bytes(GREEN), start=4) == [BLUE, RED, RED, BLUE, GREEN]
    assert after(board, "set_pixels", bytes(GREEN), clear=True) == [GREEN] + [DARK] * 4
    assert board.reports()["Strip"].effect == "Painted"


def test_gradient_and_progress(board):
    pixels = after(board, "gradient", colors=[RED, GREEN, BLUE])
    assert pixels == [RED, (128, 128, 0), GREEN, (0, 128, 128), BLUE]
    pixels = after(board, "progress", percent=50, rgb=GREEN, background=[9, 0, 0])
    assert pixels == [GREEN, GREEN, (5, 128, 0), (9, 0, 0), (9, 0, 0)]
    assert after(board, "progress", percent=0) == [DARK] * 5
    assert after(board, "progress", percent=100, rgb=RED) == [RED] * 5


@pytest.mark.parametrize("pattern", ["blink", "pulse", "solid"])
@pytest.mark.parametrize("on", [True, False])
def test_an_alert_gives_back_exactly_what_was_there(board, on, pattern):
    after(board, "gradient", colors=[GREEN, BLUE], brightness=77)
    before, reports = after(board, "set_light", on=on), board.reports()
    board.action("alert", light="Strip", rgb=RED, duration_ms=2000, pattern=pattern)
    frames = board.advance(1990)
    reds = [frame.pixels[0][0] for frame in frames]
    assert max(reds) > 245 and min(reds) <= (255 if pattern == "solid" else 10)
    assert not any(frame.levels[:, 1:].any() for frame in frames)
    assert board.reports() == reports
    assert {tuple(frame.pixels) for frame in board.advance(2000)[1:]} == {tuple(before)}


def test_off_ends_an_alert_without_a_glimpse_of_what_was_under_it(board):
    after(board, "set_light", on=True, rgb=GREEN)
    after(board, "alert", rgb=RED, pattern="solid", duration_ms=60_000)
    board.set_light("Strip", on=False)
    frames = board.advance(400)
    assert frames[-1].pixels == [DARK] * 5
    assert not any(frame.levels[:, 1].any() for frame in frames)


def test_flash_and_identify_blink_and_leave_the_state(board):
    for start in (
        lambda: board.set_light("Strip", on=True, rgb=BLUE, flash_ms=2000),
        lambda: board.action("identify"),
    ):
        start()
        lit = [any(frame.data) for frame in board.advance(3500)]
        assert 8 <= len(list(itertools.groupby(lit))) <= 12 and not lit[-1]
        assert not board.reports()["Strip"].on


def test_a_look_brings_back_effect_colour_and_tuning_in_one_call(board):
    look = {"effect": "Comet", "rgb": RED, "brightness": 99, "speed": 80, "intensity": 5}
    board.set_light("Strip", on=True, **look)
    board.action("save_look", light="Strip", name="Rush 🚀")
    saved = board.reports()["Strip"]
    board.set_light("Strip", effect="Fire", kelvin=3000, brightness=255, speed=9, palette="Sky")
    board.power_cut()
    assert board.eval("board.effect_names()")[-1] == "Rush 🚀"
    board.set_light("Strip", on=True, effect="Rush 🚀")
    assert board.reports()["Strip"] == saved
    assert saved[4:] == ("Rush 🚀", 80, 5, "Default")


def test_a_looks_tuning_does_not_leak_into_the_next_effect(board):
    board.set_light("Strip", on=True, effect="Fire", palette="Ocean")
    board.action("save_look", light="Strip", name="Cold")
    board.set_light("Strip", palette="Default")
    board.set_light("Strip", effect="Cold")
    board.set_light("Strip", effect="Fire")
    assert board.reports()["Strip"].palette == "Default"


def test_a_look_holds_segments_and_paint_and_fits_other_lights():
    strips = [strip(pixels=5, gamma=1, segments=ENDS), strip("Long", 13, pixels=10, gamma=1)]
    with SteppedBoard(strips) as board:
        painted = after(board, "gradient", colors=[RED, BLUE])
        after(board, "set_light", light="Left", rgb=GREEN, brightness=50)
        saved = after(board, "set_light", light="Right", on=False)
        board.action("save_look", light="Strip", name="Mixed")
        after(board, "progress", percent=100)
        after(board, "set_light", on=False)
        assert after(board, "set_light", on=True, effect="Mixed") == saved
        after(board, "set_light", light="Long", on=True, effect="Mixed")
        assert board.pixels("Long")[::2] == board.pixels("Long")[1::2] == painted
        after(board, "set_light", light="Right", on=True)
        assert board.reports()["Strip"].effect == "Painted + segments"


def test_a_look_can_be_deleted_exported_and_imported(board):
    painted = after(board, "gradient", colors=[RED, BLUE])
    board.action("save_look", light="Strip", name="../odd/name")
    exported = board.action("export_look", name="../odd/name")
    board.action("delete_look", name="../ODD/name")
    assert board.action("describe")["looks"] == []
    assert board.reports()["Strip"].effect == "Painted"
    after(board, "progress", percent=0)
    data = base64.b64decode(exported["data"])
    board.action("import_look", data, look=exported["look"])
    assert after(board, "set_light", effect="../odd/name") == painted


def test_the_board_holds_32_looks(board):
    board.set_light("Strip", on=True)
    for number in [*range(32), 0]:
        board.action("save_look", light="Strip", name=f"Look {number}")
    with pytest.raises(Refusal, match="holds 32 looks"):
        board.action("save_look", light="Strip", name="One more")


@pytest.mark.parametrize(
    ("action", "request_", "words"),
    [
        ("set_light", {"effect": "Disco", "on": False}, "no effect or look named 'Disco'"),
        ("set_light", {"brightness": "nan"}, "brightness must be a number from 0 to 255"),
        ("set_light", {"kelvin": 9000}, "from 2000 to 6500"),
        ("set_light", {"rgb": RED, "kelvin": 3000}, "not both"),
        ("set_light", {"palette": "Mud"}, "'Mud' is not one of"),
        ("set_light", {"light": 99}, "no light with id 99"),
        ("set_pixels", {"ranges": [{"start": 0, "rgb": RED}, {"start": 5, "rgb": RED}]}, "0 to 4"),
        ("gradient", {"colors": [RED]}, "2 to 16"),
        ("progress", {"percent": 101}, "from 0 to 100"),
        ("save_look", {"name": "fire"}, "name of an effect"),
        ("save_look", {"name": "x" * 33}, "longer than 32"),
    ],
)
def test_a_bad_request_is_refused_with_its_reason_and_changes_nothing(
    board, action, request_, words
):
    before, reports = after(board, "gradient", colors=[GREEN, BLUE]), board.reports()
    with pytest.raises(Refusal, match=words):
        board.action(action, **{"light": "Strip"} | request_)
    assert after(board, "set_light", effect="Painted") == before
    assert board.reports() == reports


def test_mutated_requests_are_carried_out_or_refused_and_never_stop_the_renderer():
    chance = random.Random(3)
    strips = [strip(pixels=5, gamma=1, segments=ENDS), strip("Other", 13, "ws2913", pixels=1)]
    with SteppedBoard(strips, bits=32, history=50) as board:
        after(board, "gradient", colors=[RED, BLUE])
        board.action("save_look", light=1, name="Saved")
        look = board.action("export_look", name="Saved")["look"]
        ranges = [{"start": 1, "length": 1, "rgb": list(RED)}]
        requests = {
            "set_light": {"light": 1, "on": True, "effect": "Saved", "rgb": [1, 2, 3], "speed": 5},
            "set_pixels": {"light": 2, "ranges": ranges, "start": 0, "clear": True},
            "gradient": {"light": 4, "colors": [list(RED), list(BLUE)], "transition_ms": 5},
            "progress": {"light": 3, "percent": 50, "background": [0, 0, 1], "brightness": 9},
            "alert": {"light": 1, "duration_ms": 50, "pattern": "pulse"},
            "save_look": {"light": 2, "name": "Other"},
            "import_look": {"look": look},
            "export_look": {"name": "Saved"},
            "show_channel": {"strip": 1, "channel": 1, "duration_ms": 50},
            "show_count": {"strip": 4, "pixels": 3, "duration_ms": 50},
        }
        refused = 0
        for _ in range(2000):
            action = chance.choice(sorted(requests))
            data = bytes(15 if action == "import_look" else chance.choice([0, 3, 6, 7, 300]))
            try:
                board.action(action, data, **mutated(requests[action], chance))
            except Refusal as refusal:
                assert refusal.code != "internal" and refusal.message
                refused += 1
            board.advance(5)
        assert 1000 < refused < 1800
        assert (
            after(board, "set_light", on=True, effect="None", rgb=RED, brightness=255) == [RED] * 5
        )
