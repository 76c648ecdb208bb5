"""Home Assistant's own ESPHome integration drives the board, as it would an ESPHome device."""

import pytest
from homeassistant.config_entries import SOURCE_USER
from homeassistant.data_entry_flow import FlowResultType

from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard

LIGHT = "light.test_board_shelf"


@pytest.fixture(scope="module")
def board():
    strips = [strip("Shelf", pixels=3, gamma=1.0), strip("Cove", 13, "sk6812_rgbw", 1, gamma=1.0)]
    with SimulatedBoard(strips, bits=32) as board:
        yield board


@pytest.mark.usefixtures("mock_async_zeroconf")
async def test_the_built_in_integration_connects_and_drives_a_light(
    hass, board, caplog, monkeypatch
):
    # These need hardware or large packages, and a light uses neither.
    hass.config.components.update({"assist_pipeline", "bluetooth"})
    monkeypatch.setattr("homeassistant.components.bluetooth.async_remove_scanner", lambda *_: None)
    flow = hass.config_entries.flow
    address = {"host": board.host, "port": board.port}
    step = await flow.async_init("esphome", context={"source": SOURCE_USER}, data=address)
    assert step["step_id"] == "encryption_key"
    step = await flow.async_configure(step["flow_id"], {"noise_psk": board.key})
    assert step["type"] is FlowResultType.CREATE_ENTRY

    def shows(entity_id, state, **attributes):
        now = hass.states.get(entity_id)
        return now and now.state == state and attributes.items() <= now.attributes.items()

    async def call(service, entity_id, **data):
        domain = entity_id.split(".")[0]
        await hass.services.async_call(domain, service, {"entity_id": entity_id, **data}, True)

    await board.until(lambda: shows(LIGHT, "off"))
    await call("turn_on", LIGHT, rgb_color=[200, 100, 0], brightness=255)
    await board.until(lambda: board.pixels() == [(200, 100, 0)] * 3)
    await board.until(lambda: shows(LIGHT, "on", rgb_color=(200, 100, 0), brightness=255))

    await call("turn_on", LIGHT, color_temp_kelvin=2701, brightness=1)
    await board.until(lambda: shows(LIGHT, "on", color_temp_kelvin=2701, brightness=1))
    assert shows(LIGHT, "on", min_color_temp_kelvin=2000, max_color_temp_kelvin=6500)

    await call("turn_on", LIGHT, effect="Rainbow", brightness=255)
    await call("set_value", "number.test_board_shelf_speed", value=80)
    await board.until(lambda: shows(LIGHT, "on", effect="Rainbow") and len(set(board.pixels())) > 1)
    await board.until(lambda: shows("number.test_board_shelf_speed", "80.0"))

    cove = "light.test_board_cove"
    await call("turn_on", cove, rgbw_color=[255, 0, 0, 128], brightness=255)
    await board.until(lambda: board.pixels("Cove") == [(255, 0, 0, 128)])
    await board.until(lambda: shows(cove, "on", rgbw_color=(255, 0, 0, 128)))
    await call("turn_on", cove, color_temp_kelvin=6500)
    await board.until(lambda: board.pixels("Cove") == [(0, 0, 0, 255)])

    action = f"ws28xx_{board.mac.hex()[6:]}_save_look"
    request = {"request": '{"light": 1, "name": "Mine"}'}
    await hass.services.async_call("esphome", action, request, True, return_response=True)
    # The new revision has it reconnect, and so list the effects anew.
    await board.until(lambda: "Mine" in hass.states.get(LIGHT).attributes.get("effect_list", ()))
    await board.until(lambda: shows(LIGHT, "on"))

    await call("turn_off", LIGHT)
    await board.until(lambda: board.pixels() == [(0, 0, 0)] * 3 and shows(LIGHT, "off"))
    assert await hass.config_entries.async_unload(step["result"].entry_id)
    errors = [record for record in caplog.records if record.levelname == "ERROR"]
    assert not [record for record in errors if "esphome" in record.name]
