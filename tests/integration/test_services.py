"""The integration's own actions, judged by what the chips show."""

import re
from pathlib import Path

import probatio
import pytest
import yaml
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from tests.integration.home import BLUE, DARK, GREEN, RED, WHITE
from tests.support.board_base import strip

ACTIONS_PAGE = Path(__file__).parents[2] / "docs" / "actions.md"
RIGHT = {"name": "Right", "start": 5, "length": 3}


@pytest.fixture
async def home(add_board):
    return await add_board([strip("Shelf", gamma=1, transition_ms=0, segments=[RIGHT])])


async def test_set_pixels(home):
    for data, pixels in (
        ({"color": "blue"}, [BLUE] * 8),
        ({"color": "#f00", "start": 1}, [BLUE, RED] + [BLUE] * 6),
        ({"color": [0, 255, 0], "length": 2, "clear": True}, [GREEN] * 2 + [DARK] * 6),
        ({"colors": ["red", "010203"], "start": 6}, [GREEN] * 2 + [DARK] * 4 + [RED, (1, 2, 3)]),
        (
            {"ranges": [{"length": 7, "color": "white"}, {"start": 3, "color": "black"}]},
            [WHITE] * 3 + [DARK] + [WHITE] * 3 + [(1, 2, 3)],
        ),
    ):
        await home.call("ws28xx.set_pixels", "light.shelf", **data)
        assert home.attributes("light.shelf")["effect"] == "Painted"
        await home.shows(pixels)


async def test_positions_count_along_a_segment(home):
    await home.call("ws28xx.set_pixels", "light.shelf_right", color="red", start=1, clear=True)
    await home.shows([DARK] * 6 + [RED, DARK])


async def test_1024_different_pixels_in_one_action(add_board):
    home = await add_board([strip(pixels=1024, gamma=1)], bits=32)
    pixels = [(index % 256, index // 256, 7) for index in range(1024)]
    await home.call("ws28xx.set_pixels", "light.strip", colors=pixels)
    await home.shows(pixels)

    ranges = [{"start": 1023 - index, "color": pixel} for index, pixel in enumerate(pixels)]
    await home.call("ws28xx.set_pixels", "light.strip", ranges=ranges)
    await home.shows(reversed(pixels))


@pytest.mark.parametrize("step", [1, 2], ids=["no gaps", "scattered"])
async def test_a_painting_too_large_for_the_heap_arrives_in_pieces(add_board, step):
    home = await add_board([strip(pixels=1024, gamma=1, transition_ms=0)], bits=32)
    await home.call("ws28xx.set_pixels", "light.strip", color="blue")
    await home.spoil("len(data) > 450 or len(request.get('ranges', ())) > 16")
    painted = {index: (index % 256, index // 256, 7) for index in range(9, 1024, step)}
    ranges = [{"start": index, "color": pixel} for index, pixel in painted.items()]
    for clear, rest in ((False, BLUE), (True, DARK)):
        await home.call("ws28xx.set_pixels", "light.strip", ranges=ranges, clear=clear)
        await home.shows(painted.get(index, rest) for index in range(1024))


@pytest.mark.parametrize(("old", "new"), [(20, 255), (255, 20), (0, 20)])
async def test_a_painting_in_pieces_is_never_brighter_than_either_picture(add_board, old, new):
    home = await add_board([strip(pixels=600, gamma=1, transition_ms=0)])
    await home.call("light.turn_on", "light.strip", rgb_color=BLUE, brightness=old)
    await home.shows([(0, 0, old)] * 600)
    await home.spoil("len(data) > 450")
    await home.call("ws28xx.set_pixels", "light.strip", colors=[RED, GREEN] * 300, brightness=new)
    await home.shows([(new, 0, 0), (0, new, 0)] * 300)
    shown = {pixel for frame in home.board.frames() for pixel in frame.pixels}
    assert all(max(red, green) <= new and blue <= old for red, green, blue in shown)


async def test_many_ranges_leave_their_gaps_alone_unless_cleared(add_board):
    home = await add_board([strip(pixels=40)])
    await home.call("ws28xx.set_pixels", "light.strip", color="blue")
    ranges = [{"start": start, "color": "red"} for start in range(1, 40, 2)]
    await home.call("ws28xx.set_pixels", "light.strip", ranges=ranges)
    await home.shows([BLUE, RED] * 20)
    await home.call("ws28xx.set_pixels", "light.strip", ranges=ranges, clear=True)
    await home.shows([DARK, RED] * 20)


async def test_a_device_means_its_strip_and_not_also_each_segment(hass, home):
    device_id = er.async_get(hass).async_get("light.shelf").device_id
    await home.call("ws28xx.progress", device_id=device_id, percent=50, color="red")
    await home.shows([RED] * 4 + [DARK] * 4)


async def test_gradient_and_progress(home):
    await home.call("ws28xx.gradient", "light.shelf", colors=["red", "#0000ff"])
    await home.board.until(lambda: home.board.pixels()[::7] == [RED, BLUE])
    reds = [red for red, _, _ in home.board.pixels()]
    assert reds == sorted(set(reds), reverse=True)

    await home.call("ws28xx.progress", "light.shelf", percent="25", color="lime", background="blue")
    await home.shows([GREEN] * 2 + [BLUE] * 6)
    await home.call("ws28xx.progress", "light.shelf", percent=140, color="red", brightness_pct=20)
    assert home.attributes("light.shelf")["brightness"] == 51
    await home.shows([(51, 0, 0)] * 8)


async def test_an_alert_gives_back_what_was_there(home):
    await home.call("light.turn_on", "light.shelf_right", rgb_color=GREEN)
    before = home.hass.states.get("light.shelf")
    await home.call("ws28xx.alert", "light.shelf", color="red", pattern="solid", duration=0.5)
    await home.board.until(lambda: [RED] * 8 in [frame.pixels for frame in home.board.frames()])
    await home.shows([DARK] * 5 + [GREEN] * 3)
    assert home.hass.states.get("light.shelf") is before


async def test_set_light_takes_all_effect_settings_and_long_fades(hass, home):
    palette = home.attributes("select.shelf_palette")["options"][2]
    context = Context()
    data = {"effect": "Comet", "palette": palette, "speed": 7, "intensity": 93}
    data |= {"entity_id": "light.shelf", "brightness_pct": 0.1}
    await hass.services.async_call("ws28xx", "set_light", data, blocking=True, context=context)
    light = hass.states.get("light.shelf")
    assert (light.attributes["effect"], light.attributes["brightness"]) == ("Comet", 1)
    assert light.context is context
    assert home.state("select.shelf_palette") == palette
    assert home.state("number.shelf_effect_speed") == "7"
    assert home.state("number.shelf_effect_intensity") == "93"

    await home.call("ws28xx.set_light", "light.shelf", effect="off", color="red", brightness=255)
    await home.shows([RED] * 8)
    await home.call("ws28xx.set_light", "light.shelf", brightness_pct=0, transition=6 * 3600)
    assert home.state("light.shelf") == "off"
    first = len(home.board.frames())
    await home.board.until(lambda: len(home.board.frames()) > first + 1)
    assert home.board.pixels()[0][0] > 250


async def test_a_look_is_saved_recalled_and_deleted(home):
    picture = [RED, GREEN, BLUE, WHITE] * 2
    await home.call("ws28xx.set_pixels", "light.shelf", colors=picture)
    await home.call("ws28xx.save_look", "light.shelf", name=" Fête 🎉 ")
    assert home.attributes("light.shelf_right")["effect_list"][-1] == "Fête 🎉"

    await home.call("ws28xx.set_pixels", "light.shelf", color="blue")
    await home.shows([BLUE] * 8)
    await home.call("light.turn_on", "light.shelf", effect="Fête 🎉")
    await home.shows(picture)

    await home.call("ws28xx.delete_look", "light.shelf_right", name="Fête 🎉")
    assert "Fête 🎉" not in home.attributes("light.shelf")["effect_list"]


async def test_a_look_comes_from_one_light_and_is_deleted_once(add_board):
    home = await add_board([strip("Shelf"), strip("Desk", 13)])
    both = ["light.shelf", "light.desk"]
    with pytest.raises(ServiceValidationError, match="saved from one light"):
        await home.call("ws28xx.save_look", both, name="Calm")
    await home.call("light.turn_on", "light.desk")
    await home.call("ws28xx.save_look", "light.desk", name="Calm")
    await home.call("ws28xx.delete_look", both, name="Calm")
    assert "Calm" not in home.attributes("light.desk")["effect_list"]


async def test_mistakes_are_explained_and_change_nothing(home):
    for action, data, words in (
        ("set_pixels", {}, "Nothing to paint"),
        ("set_pixels", {"colors": ["red", "reddish"]}, "“reddish” is not a color"),
        ("set_pixels", {"color": None}, "needs a # and quotes"),
        ("set_pixels", {"color": "red", "start": 8}, "Pixel 8 is past the end: Shelf .* 0 to 7"),
        ("set_pixels", {"colors": [RED] * 20_000}, "Pixel 8 is past the end"),
        ("set_pixels", {"ranges": [{"length": 10**9, "color": "red"}] * 20}, "past the end"),
        ("set_pixels", {"color": "red", "brightness": 0}, "The board refused"),
        ("save_look", {"name": "x" * 70_000}, "more than a board can take"),
        ("gradient", {"colors": ["red"]}, "The board refused"),
        ("set_light", {"palette": "Plaid"}, "Plaid"),
        ("delete_look", {"name": "Nowhere"}, "Nowhere"),
        ("save_look", {"name": "Nothing"}, "is off"),
    ):
        with pytest.raises(ServiceValidationError, match=words):
            await home.call(f"ws28xx.{action}", "light.shelf", **data)
    with pytest.raises(probatio.Invalid):
        await home.call("ws28xx.progress", "light.shelf", percent="nan")
    assert home.state("light.shelf") == "off"
    assert {pixel for frame in home.board.frames() for pixel in frame.pixels} == {DARK}


async def test_every_example_in_the_manual_runs(hass, add_board):
    home = await add_board([strip("Shelf", pixels=60)])
    blocks = re.findall(r"```yaml\n(.*?)```", ACTIONS_PAGE.read_text(), re.DOTALL)
    examples = [yaml.safe_load(block) for block in blocks]
    for example in examples:
        await home.call(example["action"], **example["target"], **example["data"])
    actions = {f"ws28xx.{name}" for name in hass.services.async_services_for_domain("ws28xx")}
    assert {example["action"] for example in examples} == actions
