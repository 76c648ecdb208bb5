"""Palettes of the user's own: the actions, the form, the voice and the backup."""

from pathlib import Path

import pytest
from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component

from custom_components.ws28xx.backup.archive import Archive
from tests.integration.home import BLUE, GREEN, suggested_values
from tests.support.board_base import strip

LIGHT, SELECT = "light.shelf", "select.shelf_palette"


@pytest.fixture
async def home(add_board):
    return await add_board([strip("Shelf", pixels=4, gamma=1.0, transition_ms=0)])


async def test_a_palette_is_saved_used_changed_backed_up_and_deleted(home):
    await home.call("ws28xx.save_palette", LIGHT, name="Home team", colors=["lime", [0, 255, 0]])
    await home.call("light.turn_on", LIGHT, effect="Rainbow")
    await home.call("select.select_option", SELECT, option="Home team")
    await home.shows([GREEN] * 4)

    await home.call("ws28xx.save_palette", LIGHT, name="HOME TEAM", colors=["blue", "#00f"])
    await home.shows([BLUE] * 4)
    archive = await Archive.load(home.hass, home.entry.entry_id)
    assert archive.current.settings["palettes"] == {"Home team": "0000ff 0000ff"}

    await home.call("ws28xx.delete_palette", LIGHT, name="home team")
    assert home.state(SELECT) == "Default"
    assert "Home team" not in home.attributes(SELECT)["options"]


async def test_mistakes_name_their_cause(home):
    for action, data, reason in (
        ("save", {"name": "Fire", "colors": ["red", "blue"]}, "is built in"),
        ("save", {"name": "One", "colors": ["red"]}, "2 to 16 colors"),
        ("save", {"name": "Odd", "colors": ["red", "blurple"]}, "blurple"),
        ("delete", {"name": "Fire"}, "no palette of your own"),
    ):
        with pytest.raises(ServiceValidationError, match=reason):
            await home.call(f"ws28xx.{action}_palette", LIGHT, **data)
    assert "palettes" not in home.stored_settings()


async def test_the_form_makes_changes_and_deletes_one(home):
    form = await home.options("palettes", {"name": "Flag"}, {"colors": ["red", "blurple"]})
    assert form["errors"] == {"base": "bad_color"}
    await home.answer(form, {"colors": ["red", "white"]})
    assert home.stored_settings()["palettes"] == {"Flag": "ff0000 ffffff"}

    form = await home.options("palettes", {"name": "flag"})
    assert suggested_values(form) == {"colors": ["#ff0000", "#ffffff"]}
    await home.answer(form, {"colors": None})
    assert "palettes" not in home.stored_settings()


async def test_a_new_palette_can_be_asked_for_by_voice(hass, home):
    Path(hass.config.path("configuration.yaml")).touch()
    for domain in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, domain, {})
    await home.options("voice", {"sentences": True})
    await home.call("ws28xx.save_palette", LIGHT, name="Home team", colors=["blue", "blue"])
    await home.call("light.turn_on", LIGHT, effect="Rainbow")
    await hass.async_block_till_done(wait_background_tasks=False)

    await conversation.async_converse(hass, "set the shelf palette to home team", None, Context())
    assert home.state(SELECT) == "Home team"
    await home.shows([BLUE] * 4)


async def test_a_scene_outlives_its_palette(hass, home):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await home.call("ws28xx.save_palette", LIGHT, name="Blues", colors=["blue", "blue"])
    await home.call("ws28xx.set_light", LIGHT, effect="Rainbow", palette="Blues")
    await home.call("scene.create", scene_id="blues", snapshot_entities=[LIGHT])
    await home.call("light.turn_off", LIGHT)
    await home.call("ws28xx.delete_palette", LIGHT, name="Blues")
    await home.call("scene.turn_on", "scene.blues")
    await home.becomes(LIGHT, "on", timeout_s=10)
    assert (home.attributes(LIGHT)["effect"], home.state(SELECT)) == ("Rainbow", "Default")
