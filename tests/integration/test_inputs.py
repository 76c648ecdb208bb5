"""A board's buttons and sensors: their forms, and their entities."""

from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component

from custom_components.ws28xx import link
from tests.integration.home import DARK, WHITE
from tests.integration.test_backup import MAC, NEW_KEY, offers, repair, unplug
from tests.integration.test_texts import TEXTS, check_fields
from tests.support.board_base import strip

DOOR, HALL = "event.test_board_door", "binary_sensor.test_board_hall"


def record(hass, entity_id):
    states = []
    async_track_state_change_event(hass, entity_id, lambda it: states.append(it.data["new_state"]))
    return states


async def test_a_button_is_added_pressed_edited_and_removed(hass, add_board):
    home = await add_board()
    form = await home.options("inputs")
    check_fields(form["data_schema"], TEXTS["options"]["step"]["add_input"])
    await home.answer(form, {"name": "Door", "pin": "18"})
    door = {"id": 2, "name": "Door", "kind": "button", "pin": 18, "light": 1}
    assert home.stored_settings()["inputs"] == [door]

    states = record(hass, DOOR)
    home.board.simulation.drive_pins((18, 0, 0), (18, None, 200))
    await home.shows([WHITE] * 8)
    await home.board.until(lambda: states)
    assert (states[0].attributes["event_type"], home.state("light.strip")) == ("press_end", "on")

    refused = await home.options("inputs", "add_input", {"name": "door", "pin": "19"})
    assert refused["errors"] == {"name": "refused"}
    await home.answer(refused, {"name": "Hall", "kind": "motion", "timeout_s": 1})
    await home.becomes(HALL, "off")
    await home.options("inputs", "edit_input", {"input": "2"}, {"name": "Gate", "light": None})
    assert home.attributes(DOOR)["friendly_name"] == "Test board Gate"
    assert "light" not in home.stored_settings()["inputs"][0]
    await home.options("inputs", "remove_input", {"input": "2"})
    assert (home.state(DOOR), home.state(HALL)) == (None, "off")


async def test_a_sensor_works_without_the_network_and_no_brief_motion_is_missed(hass, add_board):
    hall = {"name": "Hall", "kind": "motion", "pin": 19, "light": "Strip", "timeout_s": 1}
    home = await add_board({"strips": [strip()], "inputs": [hall]})
    await home.becomes(HALL, "off")
    assert home.attributes(HALL)["device_class"] == "motion"
    states = record(hass, HALL)
    home.board.simulation.drive_pins((19, 1, 0), (19, 0, 60))
    await home.board.until(lambda: len(states) == 2)
    assert [state.state for state in states] == ["on", "off"]
    await home.shows([WHITE] * 8)
    await home.shows([DARK] * 8)

    home.board.drop_wifi()
    home.board.simulation.drive_pins((19, 1, 0))
    await home.shows([WHITE] * 8)
    home.board.restore_wifi()
    await home.reload()
    await home.becomes(HALL, "on")


async def test_an_erased_board_hands_no_input_to_another_and_gets_its_own_back(
    hass, add_board, start_board, monkeypatch
):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    assert await async_setup_component(hass, "repairs", {})
    door, gate = ({"name": name, "kind": "motion", "pin": 18} for name in ("Door", "Gate"))
    home = await add_board({"strips": [strip()], "inputs": [door]}, mac=MAC)
    registry = er.async_get(hass)
    before = registry.async_get("binary_sensor.test_board_door")

    await unplug(home)
    erased = {"strips": [strip()], "inputs": [gate], "api_key": NEW_KEY}
    home.board = await start_board(erased, mac=MAC, port=home.board.port)
    (flow,) = await home.board.until(hass.config_entries.flow.async_progress)
    await hass.config_entries.flow.async_configure(flow["flow_id"], {"api_key": NEW_KEY})
    await home.becomes("binary_sensor.test_board_gate", "off")
    await hass.async_block_till_done()
    assert home.state(before.entity_id) == "unavailable"

    await repair(hass, *offers(hass), "restore")
    await home.becomes(before.entity_id, "off")
    assert registry.async_get(before.entity_id).id == before.id
    assert home.state("binary_sensor.test_board_gate") is None
    assert not offers(hass)
