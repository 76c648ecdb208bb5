"""The devices and entities of a board, judged by what its chips show."""

import socket
from datetime import timedelta

import pytest
from homeassistant.components.energy import validate as energy_validate
from homeassistant.components.energy.data import async_get_manager
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util.dt import utcnow
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_fire_time_changed,
)

from tests.integration.home import BLUE, DARK, RED, WHITE
from tests.support.board_base import strip
from ws28xx_board import VERSION

LEFT = {"name": "Left", "start": 0, "length": 3}


async def test_devices_and_a_short_default_page(hass, add_board):
    home = await add_board(
        [strip("Shelf", segments=[LEFT]), strip("Desk", 5, "ws2913")], soc="esp32c3"
    )
    devices, entities = dr.async_get(hass), er.async_get(hass)

    def device_of(entity_id):
        return devices.async_get(entities.async_get(entity_id).device_id)

    board, shelf = device_of("button.test_board_restart"), device_of("light.shelf")
    assert (board.name, board.model, board.sw_version) == ("Test board", "ESP32-C3", VERSION)
    assert (shelf.model, shelf.via_device_id) == ("WS2812B", board.id)
    assert device_of("light.shelf_left").parent_device_id == shelf.id

    controls = ["light.{}", "number.{}_effect_speed", "number.{}_effect_intensity"]
    controls.append("select.{}_palette")
    meters = ["sensor.{}_estimated_power", "sensor.{}_estimated_energy"]
    assert set(hass.states.async_entity_ids()) == {
        "update.test_board_firmware",
        *(each.format(name) for each in controls for name in ("shelf", "shelf_left", "desk")),
        *(each.format(name) for each in meters for name in ("shelf", "desk")),
        *(f"number.desk_{color}_gain" for color in ("red", "green", "blue")),
        *(f"button.test_board_{name}" for name in ("identify", "restart")),
        "switch.test_board_accept_pixel_streams_ddp",
    }
    assert "unavailable" not in {state.state for state in hass.states.async_all()}
    assert home.attributes("light.shelf_left")["pixels"] == 3
    assert home.attributes("light.desk")["chip"] == "ws2913"


async def test_the_state_is_new_when_an_action_returns_and_reads_back_exactly(add_board):
    home = await add_board(bits=32)
    for level in range(1, 256):
        color = (level, 255 - level, level * 7 % 256)
        await home.call("light.turn_on", "light.strip", brightness=level, rgb_color=color)
        attributes = home.attributes("light.strip")
        assert (attributes["brightness"], attributes["rgb_color"]) == (level, color)
    for asked, kelvin in ((1000, 2000), (2001, 2001), (2703, 2703), (6499, 6499), (9000, 6500)):
        await home.call("light.turn_on", "light.strip", color_temp_kelvin=asked)
        assert home.attributes("light.strip")["color_mode"] == "color_temp"
        assert home.attributes("light.strip")["color_temp_kelvin"] == kelvin
    await home.call("light.turn_off", "light.strip", transition=100)
    assert home.state("light.strip") == "off"


async def test_a_transition_takes_its_time(add_board):
    home = await add_board([strip(pixels=1, gamma=1)])
    await home.call("light.turn_on", "light.strip", rgb_color=RED, brightness=255, transition=1)
    await home.shows([RED])
    frames = [frame for frame in home.board.frames() if frame.pixels != [DARK]]
    full = next(frame for frame in frames if frame.pixels == [RED])
    assert full.time_ms - frames[0].time_ms > 500


async def test_a_flash_leaves_the_light_as_it_was(add_board):
    home = await add_board([strip(pixels=1)])
    await home.call("light.turn_on", "light.strip", flash="short", rgb_color=BLUE)
    await home.board.until(lambda: [BLUE] in [frame.pixels for frame in home.board.frames()])
    assert home.state("light.strip") == "off"
    await home.shows([DARK])


async def test_effects_and_their_controls(add_board):
    home = await add_board()
    effects = home.attributes("light.strip")["effect_list"]
    assert effects[0] == "off"
    assert "Rainbow" in effects
    assert "None" not in effects

    await home.call("light.turn_on", "light.strip", effect="Rainbow")
    await home.board.until(lambda: len(set(home.board.pixels())) > 4)
    palette = home.attributes("select.strip_palette")["options"][3]
    await home.call("number.set_value", "number.strip_effect_speed", value=12)
    await home.call("number.set_value", "number.strip_effect_intensity", value=99)
    await home.call("select.select_option", "select.strip_palette", option=palette)
    assert home.state("number.strip_effect_speed") == "12"
    assert home.state("number.strip_effect_intensity") == "99"
    assert home.state("select.strip_palette") == palette
    assert home.attributes("light.strip")["effect"] == "Rainbow"

    with pytest.raises(ServiceValidationError, match=r"The board refused: .*'Disco'"):
        await home.call("light.turn_on", "light.strip", effect="Disco")
    await home.call("light.turn_on", "light.strip", effect="off", rgb_color=WHITE)
    await home.shows([WHITE] * 8)


async def test_what_another_client_does_is_pushed(add_board):
    home = await add_board()
    await home.ask_board("set_light", light=1, on=True, rgb=BLUE)
    await home.becomes("light.strip", "on")
    assert home.attributes("light.strip")["rgb_color"] == BLUE

    await home.ask_board("set_settings", settings={"strips": [strip("Other", 13, id=9)]})
    await home.becomes("light.other", "off")
    assert home.state("light.strip") is None


async def test_gains_snap_to_the_datasheet_steps_also_when_set_together(add_board):
    home = await add_board([strip(chip="ws2913")])
    assert home.state("number.strip_red_gain") == "17.36"
    await home.call(
        "number.set_value", ["number.strip_red_gain", "number.strip_blue_gain"], value=5
    )
    assert home.state("number.strip_red_gain") == home.state("number.strip_blue_gain") == "5.25"
    await home.board.until(lambda: home.board.strip().gain == (9, 31, 9))


async def test_power_follows_the_light_and_the_energy_dashboard_accepts_the_energy(
    recorder_mock, hass, add_board
):
    home = await add_board([strip(pixels=100)])
    assert home.state("sensor.strip_estimated_power") == "0.5"
    await home.call("light.turn_on", "light.strip", rgb_color=WHITE, brightness=255)
    # 100 pixels at 3 × 12 mA and 1 mA idle, from 5 V.
    await home.becomes("sensor.strip_estimated_power", "18.5")

    assert await async_setup_component(hass, "energy", {})
    manager = await async_get_manager(hass)
    energy = "sensor.strip_estimated_energy"
    await manager.async_update({"device_consumption": [{"stat_consumption": energy}]})
    (issues,) = (await energy_validate.async_validate(hass)).as_dict()["device_consumption"]
    # Statistics appear with the recorder's first five-minute run.
    assert {issue["type"] for issue in issues} <= {"statistics_not_defined"}
    assert home.attributes(energy)["unit_of_measurement"] == "kWh"


async def test_a_running_effect_writes_no_states_but_the_polled_ones(hass, add_board):
    home = await add_board()
    await home.call("light.turn_on", "light.strip", effect="Fire")
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    first = len(home.board.frames())
    await home.board.until(lambda: len(home.board.frames()) > first + 100)
    assert {event.data["entity_id"] for event in changes} <= {"sensor.strip_estimated_power"}
    assert len(changes) <= 2


async def test_diagnostic_entities_once_enabled(hass, add_board):
    wifi = {"ssid": "Home", "password": "a password"}
    home = await add_board({"wifi": wifi, "strips": [strip(pixels=100, max_current_ma=1000)]})
    registry = er.async_get(hass)
    for entity in er.async_entries_for_config_entry(registry, home.entry.entry_id):
        if entity.disabled:
            assert entity.entity_category == "diagnostic"
            registry.async_update_entity(entity.entity_id, disabled_by=None)
    async_fire_time_changed(hass, utcnow() + timedelta(seconds=31))
    await home.becomes("binary_sensor.strip_current_limit", "off")
    assert -100 < int(home.state("sensor.test_board_signal_strength")) < 0
    assert float(home.state("sensor.test_board_free_memory")) > 1

    await home.call("light.turn_on", "light.strip", rgb_color=WHITE, brightness=255, transition=0)
    await home.board.until(lambda: home.board.pixels()[0] != DARK)
    assert await async_setup_component(hass, "homeassistant", {})
    await home.call("homeassistant.update_entity", "sensor.strip_frame_rate")
    assert home.state("binary_sensor.strip_current_limit") == "on"
    assert 900 < int(home.state("sensor.strip_estimated_current")) <= 1000
    assert int(home.state("sensor.strip_frame_rate")) >= 0


async def test_identify_and_restart(add_board):
    home = await add_board()
    await home.call("button.press", "button.test_board_identify")
    await home.board.until(lambda: any(frame.pixels[0] != DARK for frame in home.board.frames()))

    await home.call("button.press", "button.test_board_restart")
    await home.becomes("light.strip", "unavailable")
    await home.becomes("light.strip", "off")
    assert home.board.boots == 2


async def test_a_stream_is_accepted_shown_and_ended(add_board):
    home = await add_board([strip(pixels=2)])
    switch, indicator = (
        "switch.test_board_accept_pixel_streams_ddp",
        "binary_sensor.test_board_pixel_stream",
    )
    assert (home.state(switch), home.state(indicator)) == ("off", None)
    await home.call("switch.turn_on", switch)
    assert home.state(switch) == "on"
    await home.becomes(indicator, "off")

    packet = bytes([0x41, 0, 0x0B, 1, 0, 0, 0, 0, 0, 6, *RED, *BLUE])
    with socket.socket(type=socket.SOCK_DGRAM) as sender:

        def is_playing():
            sender.sendto(packet, (home.board.host, home.board.ddp_port))
            return home.state(indicator) == "on" and home.board.pixels() == [RED, BLUE]

        await home.board.until(is_playing)
    await home.call("button.press", "button.test_board_end_stream")
    assert home.state(indicator) == "off"
    await home.shows([DARK, DARK])

    await home.call("switch.turn_off", switch)
    assert home.state(switch) == "off"
    await home.becomes(indicator, None)
    assert not home.stored_settings()["ddp"]
