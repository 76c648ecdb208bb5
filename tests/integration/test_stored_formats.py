"""What earlier releases stored still opens, and diagnostics give no secret away."""

import json
import socket
from pathlib import Path

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

FORMATS = Path(__file__).parents[1] / "formats"


async def test_version_1_of_the_entry_and_the_cache(hass, hass_storage):
    stored_entry = json.loads((FORMATS / "config_entry_v1.json").read_text())
    cache = json.loads((FORMATS / "description_cache_v1.json").read_text())
    hass_storage[cache["key"]] = cache
    with socket.socket() as nobody:
        nobody.bind(("127.0.0.1", 0))
        stored_entry["data"]["port"] = nobody.getsockname()[1]
        entry = MockConfigEntry(**stored_entry)
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED

    # A changed unique id would cost users their entities' names, areas and history.
    registry = er.async_get(hass)
    for entity_id, suffix in {
        "light.shelf": "1_light",
        "light.shelf_left": "2_light",
        "number.shelf_left_effect_speed": "2_speed",
        "select.shelf_palette": "1_palette",
        "sensor.desk_estimated_energy": "3_energy",
        "number.desk_red_gain": "3_gain_red",
        "switch.living_room_accept_pixel_streams_ddp": "ddp",
    }.items():
        assert registry.async_get(entity_id).unique_id == f"02:aa:bb:00:00:a1_{suffix}"
        assert hass.states.get(entity_id).state == "unavailable"
    assert hass.states.get("light.shelf").attributes["effect_list"][-1] == "Movie night"

    await hass.config_entries.async_remove(entry.entry_id)
    assert cache["key"] not in hass_storage


async def test_no_secret_is_in_diagnostics_the_cache_or_the_log(
    hass, hass_client, hass_storage, add_board, caplog
):
    caplog.set_level("DEBUG", "custom_components.ws28xx")
    caplog.set_level("DEBUG", "aioesphomeapi")
    strips = [{"name": "Shelf", "pin": 4, "chip": "ws2815", "pixels": 3}]
    home = await add_board({"wifi": {"ssid": "Attic", "password": "hunter2!"}, "strips": strips})
    report = await get_diagnostics_for_config_entry(hass, hass_client, home.entry)
    assert report["description"]["settings"]["strips"][0]["chip"] == "ws2815"
    assert report["status"]["last_crash"] is None
    assert report["states"]

    cache = hass_storage[f"ws28xx.{home.entry.entry_id}"]
    ours = [each.getMessage() for each in caplog.records if not each.name.startswith("pytest")]
    for text in (json.dumps(report), json.dumps(cache), "\n".join(ours)):
        for secret in (home.board.key, "hunter2!", "Attic"):
            assert secret not in text
    assert home.board.host not in json.dumps(report)
