"""A scene that holds only a light brings back all that the light showed."""

import json
from pathlib import Path

import pytest
import yaml
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component

from tests.integration.home import BLUE, DARK, GREEN, RED
from tests.integration.pictures import (
    LEFT,
    LIGHTS,
    OFF,
    ON,
    RIGHT,
    SHELF,
    apply,
    create,
    halves,
    recall,
    shelf,
    states_of,
)
from tests.support.release import ReleasedBoard

GREEN_AND_BLUE = [GREEN] * 4 + [BLUE] * 4
SPEED, PALETTE = "number.shelf_effect_speed", "select.shelf_palette"

on_the_release_too = pytest.mark.parametrize("home", ["today", "release"], indirect=True)


@pytest.fixture
def hass_config_dir(hass_tmp_config_dir):
    return hass_tmp_config_dir


@pytest.fixture
async def home(hass, add_board, request):
    firmware = {"kind": ReleasedBoard} if getattr(request, "param", None) == "release" else {}
    group = {"platform": "group", "name": "Room", "entities": [SHELF]}
    parts = {"platform": "group", "name": "Parts", "entities": [LEFT, RIGHT]}
    assert await async_setup_component(hass, "light", {"light": [group, parts]})
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    return await add_board([shelf()], **firmware)


async def save_in_editor(home, name, *entity_ids):
    """Do as the scene editor does: write the states to YAML, and reload."""
    path = Path(home.hass.config.path("configuration.yaml"))
    scenes = yaml.safe_load(path.read_text())["scene"] if path.exists() else []
    entities = json.loads(json_dumps(states_of(home, entity_ids)))
    path.write_text(
        yaml.dump({"scene": [*scenes, {"id": name, "name": name, "entities": entities}]})
    )
    await home.call("scene.reload")
    await home.hass.async_block_till_done()


async def paint_red(home):
    await home.call(ON, SHELF, rgb_color=RED, effect="off", brightness=255)
    await home.shows([RED] * 8)


@on_the_release_too
async def test_segments_come_back_from_off_and_from_red(home):
    await halves(home, GREEN, BLUE)
    await create(home, "made")
    await save_in_editor(home, "edited", SHELF)
    await create(home, "made")  # A reload removes what `scene.create` made.
    applied = states_of(home, [SHELF])
    for action in (OFF, ON):
        for bring_back in (recall(home, "made"), recall(home, "edited"), apply(home, applied)):
            await paint_red(home)
            await home.call(action, SHELF)
            await bring_back
            await home.shows(GREEN_AND_BLUE)


@on_the_release_too
async def test_palette_speed_and_intensity_come_back(home):
    await home.call("ws28xx.set_light", SHELF, effect="Silk", palette="Ocean", speed=7, intensity=9)
    await create(home, "silk")
    await home.call("ws28xx.set_light", SHELF, color="red", speed=60, intensity=70)
    await recall(home, "silk")
    assert home.attributes(SHELF)["effect"] == "Silk"
    controls = (PALETTE, SPEED, "number.shelf_effect_intensity")
    assert [home.state(each) for each in controls] == ["Ocean", "7", "9"]


@on_the_release_too
async def test_scenes_with_equal_standard_attributes_replace_each_other(home):
    saved = []
    for name, right in (("blue", BLUE), ("red", RED)):
        await halves(home, GREEN, right)
        await create(home, name)
        saved.append(states_of(home)[SHELF] | {"snapshot": None})
    assert saved[0] == saved[1]
    for name, right in (("blue", BLUE), ("red", RED), ("blue", BLUE)):
        await recall(home, name)
        await home.shows([GREEN] * 4 + [right] * 4)


async def test_a_scripts_next_steps_come_after_a_scene_that_home_assistant_skips(hass, home):
    await halves(home, GREEN, BLUE)
    await create(home, "first")
    await halves(home, GREEN, RED)
    steps = [
        {"scene": "scene.first"},
        {"action": "scene.create", "data": {"scene_id": "copy", "snapshot_entities": [SHELF]}},
        {"action": OFF, "data": {"entity_id": LEFT}},
    ]
    assert await async_setup_component(hass, "script", {"script": {"all": {"sequence": steps}}})
    await home.call("script.all")
    await home.shows([DARK] * 4 + [BLUE] * 4)
    await recall(home, "copy")
    await home.shows(GREEN_AND_BLUE)


@on_the_release_too
async def test_what_a_scene_names_itself_wins_in_any_order(home):
    await halves(home, GREEN, BLUE)
    named = [
        *states_of(home, [SHELF]).items(),
        (RIGHT, {"state": "on", "hs_color": [0, 100], "effect": "off"}),
        (SPEED, "12"),
    ]
    for entities in (named, named[::-1]):
        await home.call(ON, SHELF, effect="Rainbow")
        await apply(home, dict(entities))
        await home.shows([GREEN] * 4 + [RED] * 4)
        assert home.state(SPEED) == "12"


@on_the_release_too
async def test_controls_that_a_look_happens_to_have_stay_when_a_scene_ends_it(home):
    await home.call("ws28xx.set_light", SHELF, effect="Comet", speed=90, palette="Ocean")
    await home.call("ws28xx.save_look", SHELF, name="Rush")
    await home.call("ws28xx.set_light", SHELF, effect="Fire", speed=20, palette="Default")
    await home.call(ON, SHELF, effect="Rush")
    await apply(home, {SHELF: {"state": "on", "effect": "Fire"}, SPEED: "90", PALETTE: "Ocean"})
    assert home.attributes(SHELF)["effect"] == "Fire"
    assert (home.state(SPEED), home.state(PALETTE)) == ("90", "Ocean")


async def test_a_segment_alone_leaves_the_rest(home):
    await home.call("ws28xx.set_light", SHELF, effect="Silk", palette="Ocean", speed=7)
    await create(home, "left", LEFT)
    await paint_red(home)
    await home.call("ws28xx.set_light", SHELF, speed=99)
    await recall(home, "left")
    await home.board.until(lambda: home.board.pixels()[0][2] > home.board.pixels()[0][0])
    assert home.board.pixels()[4:] == [RED] * 4
    assert home.attributes(LEFT)["effect"] == "Silk"


async def test_one_effect_along_the_strip_comes_back_from_its_segments(home):
    await home.call("ws28xx.set_light", SHELF, effect="Rainbow", speed=7)
    before = states_of(home)
    await create(home, "parts", LEFT, RIGHT)
    await home.call("ws28xx.set_light", SHELF, color="red", speed=99)
    await recall(home, "parts")
    assert states_of(home) == before


@pytest.mark.parametrize("group", ["light.room", "light.parts"])
async def test_a_group_brings_back_its_members(home, group):
    await halves(home, GREEN, BLUE)
    await save_in_editor(home, "edited", group)
    await halves(home, GREEN, RED)
    await save_in_editor(home, "other", group)
    await halves(home, GREEN, BLUE)
    await home.hass.async_block_till_done()
    await create(home, "made", group)
    for name, right in (("made", BLUE), ("other", RED), ("edited", BLUE)):
        await home.call(OFF, SHELF)
        await recall(home, name)
        await home.shows([GREEN] * 4 + [right] * 4)


async def test_a_scene_of_the_release_still_works(home):
    await halves(home, GREEN, BLUE)
    saved = {each: state | {"snapshot": None} for each, state in states_of(home).items()}
    await paint_red(home)
    await apply(home, saved)
    await home.shows(GREEN_AND_BLUE)
    await home.call(OFF, SHELF)
    await apply(home, {SHELF: saved[SHELF]})
    await home.shows(GREEN_AND_BLUE)


async def test_a_colour_that_was_edited_in_the_scene_wins(home):
    await paint_red(home)
    saved = states_of(home)[SHELF]
    await home.call(OFF, SHELF)
    await apply(home, {SHELF: saved | {"rgb_color": list(BLUE)}})
    await home.shows([BLUE] * 8)


@pytest.mark.parametrize("token", ["snap-000000000000", "", 7, ["x"]])
async def test_a_scene_with_a_bad_token_is_a_plain_command(home, token, caplog):
    await apply(home, {SHELF: {"state": "on", "rgb_color": list(RED), "snapshot": token}})
    await home.shows([RED] * 8)
    assert "which is not stored" in caplog.text


async def test_a_refused_scene_says_why(home):
    with pytest.raises(HomeAssistantError, match="no effect or look named"):
        await apply(home, {SHELF: {"state": "on", "effect": "Mumble"}})


async def test_segments_may_come_and_go_after_the_snapshot(home):
    await paint_red(home)
    await home.call(ON, LEFT, rgb_color=GREEN)
    await create(home, "old")

    def replace_right(settings):
        settings["strips"][0]["segments"][1] = {"name": "Tip", "start": 6, "length": 2}

    await home.entry.runtime_data.board.edit_settings(replace_right)
    await home.call(ON, SHELF, rgb_color=BLUE)
    await recall(home, "old")
    await home.shows([GREEN] * 4 + [RED] * 4)


async def test_a_scene_outlasts_a_palette_that_it_holds(home):
    await home.call("ws28xx.save_palette", SHELF, name="Mine", colors=["red", "blue"])
    await home.call("ws28xx.set_light", SHELF, effect="Silk", palette="Mine")
    await create(home, "old")
    await paint_red(home)
    await home.call("ws28xx.delete_palette", SHELF, name="Mine")
    await recall(home, "old")
    assert (home.attributes(SHELF)["effect"], home.state(PALETTE)) == ("Silk", "Default")


async def test_a_user_who_may_not_control_a_light_cannot_through_a_scene(home, hass_read_only_user):
    await halves(home, GREEN, BLUE)
    await create(home, "saved")
    saved = states_of(home, [SHELF])
    await paint_red(home)
    for action, data in (("turn_on", {"entity_id": "scene.saved"}), ("apply", {"entities": saved})):
        with pytest.raises(Unauthorized):
            await home.hass.services.async_call(
                "scene", action, data, blocking=True, context=Context(hass_read_only_user.id)
            )
    await home.hass.async_block_till_done()
    assert [home.attributes(each)["rgb_color"] for each in LIGHTS] == [RED] * 3
