"""Home Assistant and a board are updated at different times, in either order."""

import sys
from unittest.mock import patch

import pytest
from homeassistant.config_entries import HANDLERS
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er
from homeassistant.loader import async_get_integration
from homeassistant.setup import async_setup_component

import custom_components
from tests.integration.home import BLUE, DARK, DOMAIN, GREEN, RED, WHITE, Home, credentials
from tests.support.board_base import strip
from tests.support.release import ROOT, ReleasedBoard, released_tree
from tests.support.simulated_board import SimulatedBoard

PACKAGE = f"custom_components.{DOMAIN}"
MAC = bytes.fromhex("246f28a1b2c3")
RIGHT = {"name": "Right", "start": 2, "length": 2}
STRIPS = [strip("Shelf", pixels=4, gamma=1, transition_ms=0, segments=[RIGHT])]

# As the release registers them. Users' automations, history and areas hang on these.
ENTITIES = {
    "light.shelf": "1_light",
    "light.shelf_right": "2_light",
    "number.shelf_effect_speed": "1_speed",
    "number.shelf_right_effect_intensity": "2_intensity",
    "select.shelf_palette": "1_palette",
    "binary_sensor.shelf_current_limit": "1_limited",
    "sensor.shelf_estimated_power": "1_power",
    "sensor.shelf_estimated_energy": "1_energy",
    "sensor.shelf_estimated_current": "1_current",
    "sensor.shelf_frame_rate": "1_frame_rate",
    "sensor.test_board_signal_strength": "signal_strength",
    "sensor.test_board_free_memory": "free_memory",
    "button.test_board_identify": "identify",
    "button.test_board_restart": "restart",
    "switch.test_board_accept_pixel_streams_ddp": "ddp",
}


@pytest.fixture
def integration(request, monkeypatch, disable_translations_once):
    """Home Assistant finds the release's integration, or ours. Gives its folder."""
    if request.param == "ours":
        yield ROOT / "custom_components" / DOMAIN
        return
    folder = released_tree() / "custom_components"
    for name in _loaded():
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(custom_components, "__path__", [str(folder)])
    monkeypatch.setattr(custom_components, DOMAIN, None, raising=False)
    with patch.dict(HANDLERS):  # Or else its config flow would serve the tests that follow.
        yield folder / DOMAIN
    for name in _loaded():
        del sys.modules[name]


def _loaded():
    return [name for name in sys.modules if f"{name}.".startswith(f"{PACKAGE}.")]


@pytest.fixture
def board(request):
    with request.param(STRIPS, bits=32, mac=MAC) as board:
        yield board
        print(board.console)  # Shown if the test fails.


@pytest.mark.parametrize(
    ("integration", "board"),
    [("released", ReleasedBoard), ("released", SimulatedBoard), ("ours", ReleasedBoard)],
    ids=["both released", "released integration", "released firmware"],
    indirect=True,
)
async def test_a_day_of_use(integration, board, hass):
    assert (await async_get_integration(hass, DOMAIN)).file_path == integration
    result = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "user"}, data=credentials(board)
    )
    await hass.async_block_till_done()
    home = Home(hass, result["result"], board)
    try:
        for entity_id, ending in ENTITIES.items():
            assert er.async_get(hass).async_get(entity_id).unique_id == f"{MAC.hex(':')}_{ending}"
        await use_the_lights(home)
        await use_the_actions(home)
        await change_the_board(home)
    finally:
        await hass.config_entries.async_unload(home.entry.entry_id)
        await hass.async_block_till_done()


async def use_the_lights(home):
    await home.call("light.turn_on", "light.shelf", rgb_color=RED, brightness=255)
    await home.call("light.turn_on", "light.shelf_right", rgb_color=BLUE, brightness=255)
    await home.shows([RED, RED, BLUE, BLUE])
    lights = ["light.shelf", "light.shelf_right"]
    await async_setup_component(home.hass, "scene", {})
    await home.hass.async_block_till_done()
    await home.call("scene.create", scene_id="two", snapshot_entities=lights)

    await home.call("light.turn_on", "light.shelf", color_temp_kelvin=2700, brightness=40)
    assert home.attributes("light.shelf")["color_temp_kelvin"] == 2700
    await home.call("light.turn_on", "light.shelf", effect="Rainbow")
    await home.call("number.set_value", "number.shelf_effect_speed", value=80)
    await home.call("select.select_option", "select.shelf_palette", option="Ocean")
    assert home.attributes("light.shelf")["effect"] == "Rainbow"
    assert float(home.state("number.shelf_effect_speed")) == 80
    assert home.state("select.shelf_palette") == "Ocean"
    await home.call("light.turn_off", "light.shelf")
    await home.shows([DARK] * 4)
    await home.call("scene.turn_on", "scene.two")
    await home.shows([RED, RED, BLUE, BLUE])


async def use_the_actions(home):
    flag = [GREEN, WHITE, RED, BLUE]
    await home.call("ws28xx.set_pixels", "light.shelf", colors=flag)
    await home.shows(flag)
    await home.call("ws28xx.save_look", "light.shelf", name="Flag")
    await home.call("ws28xx.progress", "light.shelf", percent=50, color="green")
    await home.board.until(lambda: [any(pixel) for pixel in home.board.pixels()] == [1, 1, 0, 0])
    await home.call("ws28xx.gradient", "light.shelf", colors=["red", "blue"])
    await home.board.until(lambda: home.board.pixels()[::3] == [RED, BLUE])
    await home.board.until(lambda: "Flag" in home.attributes("light.shelf")["effect_list"])
    await home.call("light.turn_on", "light.shelf", effect="Flag")
    await home.shows(flag)
    await home.call("ws28xx.alert", "light.shelf", color="red", pattern="solid", duration=1)
    await home.board.until(lambda: [RED] * 4 in [each.pixels for each in home.board.frames()[-9:]])
    await home.shows(flag)


async def change_the_board(home):
    step = await home.options("add_strip", {"name": "Desk", "pin": "5", "pixels": 2})
    while step["type"] in (FlowResultType.FORM, FlowResultType.MENU):  # Ours asks for more.
        step = await home.answer(step, {} if step["type"] is FlowResultType.FORM else "done")
    await home.call("light.turn_off", "light.desk")
    await home.becomes("light.desk", "off")
    await home.call("light.turn_on", "light.desk", rgb_color=GREEN, brightness=255)
    await home.shows([GREEN] * 2, "Desk")
    await home.call("switch.turn_on", "switch.test_board_accept_pixel_streams_ddp")
    assert home.stored_settings()["ddp"] is True
