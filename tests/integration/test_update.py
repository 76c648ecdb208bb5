"""The update entity, with boards that run the released firmware."""

import json

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.exceptions import HomeAssistantError
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ws28xx import connection, link
from custom_components.ws28xx.update import bundle as carried
from custom_components.ws28xx.update import installer
from tests.integration.home import RED
from tests.support.board_base import strip
from tests.support.bundles import write_bundle
from tests.support.release import ReleasedBoard
from ws28xx_board import VERSION
from ws28xx_tools import bundle, firmware

UPDATE = "update.test_board_firmware"
OFFERED = "9.0.0"


@pytest.fixture(autouse=True)
def bundle_path(tmp_path, monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    monkeypatch.setattr(installer, "POLL_S", 0.1)
    monkeypatch.setattr(carried, "BUNDLE", write_bundle(tmp_path / "firmware.tar.xz", OFFERED))
    return carried.BUNDLE


@pytest.fixture
async def home(add_board):
    home = await add_board([strip(transition_ms=0)], bits=32, kind=ReleasedBoard)
    await home.call("light.turn_on", "light.strip", rgb_color=RED, brightness=255)
    await home.shows([RED] * 8)
    return home


def marker(home):
    return json.loads((home.board.flash / "slot.json").read_text())


async def test_a_released_board_works_until_it_is_updated_and_after(
    hass, hass_ws_client, home, monkeypatch
):
    monkeypatch.setattr(connection, "PROTOCOL", connection.PROTOCOL + 1)
    await home.reload()
    assert home.state("light.strip") == home.state(UPDATE) == "on"
    assert home.attributes(UPDATE)["installed_version"] == "0.1.0"
    assert 20 < len(home.attributes(UPDATE)["release_summary"]) < 255
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "update/release_notes", "entity_id": UPDATE})
    assert "restarts once" in (await client.receive_json())["result"]

    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await home.call("update.install", UPDATE)
    *during, last = [it.data["new_state"] for it in events if it.data["entity_id"] == UPDATE]
    progress = [state.attributes["update_percentage"] for state in during]
    assert len(progress) > 10 and progress == sorted(progress)
    assert (last.attributes["installed_version"], last.attributes["in_progress"]) == (
        VERSION,
        False,
    )
    assert marker(home) == {"format": 1, "slot": "slot_b", "spare": True}
    assert home.state("light.strip") == "on"
    await home.shows([RED] * 8)


async def test_firmware_that_does_not_start_is_rolled_back(home, bundle_path, monkeypatch):
    broken = {"ws28xx_board/app.mpy": firmware.compile_module("1 / 0", "app", "x86")}
    monkeypatch.setattr(firmware, "build", lambda _: broken)
    write_bundle(bundle_path, OFFERED)
    await home.reload()
    with pytest.raises(HomeAssistantError, match="has gone back to the old"):
        await home.call("update.install", UPDATE)
    assert marker(home)["slot"] == "slot_a"
    assert home.state(UPDATE) == "on"
    assert not home.attributes(UPDATE)["in_progress"]
    await home.shows([RED] * 8)


async def test_an_update_that_is_cut_short_can_be_sent_again(hass, home):
    installing = hass.async_create_background_task(home.call("update.install", UPDATE), "update")
    await home.board.until(lambda: home.attributes(UPDATE)["update_percentage"])
    home.board.power_off()
    with pytest.raises(HomeAssistantError, match="is not answering"):
        await installing
    await hass.async_add_executor_job(home.board.power_on)
    await home.becomes(UPDATE, "on")
    await home.call("update.install", UPDATE)
    assert marker(home)["slot"] == "slot_b"


async def test_a_micropython_that_cannot_load_it_is_sent_nothing(home, bundle_path):
    bundle.write(bundle_path, bundle.contents(OFFERED, ("x64",)))
    await home.reload()
    with pytest.raises(HomeAssistantError, match="over USB"):
        await home.call("update.install", UPDATE)
    assert not list(home.board.flash.glob("staging/*"))


async def test_a_board_with_newer_firmware_is_offered_nothing(add_board, bundle_path):
    write_bundle(bundle_path, "0.0.1")
    assert (await add_board()).state(UPDATE) == "off"


def test_each_esp32_finds_its_build_and_the_archive_is_reproducible(bundle_path, tmp_path):
    for path in (bundle_path, tmp_path / "again"):
        bundle.write(path, bundle.contents())
    assert bundle_path.read_bytes() == (tmp_path / "again").read_bytes()
    # From MicroPython's py/persistentcode.h: format 6.3, the architecture, and then its flags.
    for arch, mpy in (("xtensawin", 0x2B06), ("rv32imc", 0x2F06), ("rv32imc", 0x12F06)):
        assert carried.Bundle.read().build_for(mpy).files == firmware.build(arch)
    assert carried.Bundle.read().build_for(0x2B07) is None
