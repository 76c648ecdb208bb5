"""Nothing is lost with a board that is erased, damaged or replaced."""

import base64
import json
from pathlib import Path

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.ws28xx import backup, link
from tests.integration.card.conftest import Viewer
from tests.integration.home import BLUE, DARK, DOMAIN, GREEN, RED, credentials
from tests.support.board_base import KEY, strip

FORMATS = Path(__file__).parents[1] / "formats"
MAC, HEIR_MAC = bytes.fromhex("02aabb0000a1"), bytes.fromhex("02aabb0000b2")
NEW_KEY = base64.b64encode(bytes(range(1, 33))).decode()
PLAIN = {"gamma": 1.0, "transition_ms": 0}
LEFT = {"name": "Left", "start": 0, "length": 4}
# The look is longer than one answer of `export_look`.
STRIPS = [
    strip("Desk", 4, pixels=150, max_current_ma=10_000, **PLAIN),
    strip("Shelf", 22, segments=[LEFT], **PLAIN),
]
FLAG = [RED] * 140 + [GREEN] * 10
LIGHTS = ("light.desk", "light.shelf", "light.shelf_left")


def stored(home, hass_storage):
    return hass_storage[f"ws28xx.{home.entry.entry_id}.backup"]["data"]


def offers(hass):
    return [it for it in ir.async_get(hass).issues.values() if it.translation_key == "lost"]


def whereabouts(hass, entity_id):
    """What an automation, a dashboard or an area knows a light by."""
    entity = er.async_get(hass).async_get(entity_id)
    return entity.id, entity.device_id, dr.async_get(hass).async_get(entity.device_id).area_id


async def save_flag(home, last=GREEN):
    ranges = [
        {"start": 0, "length": 140, "rgb": RED},
        {"start": 140, "length": 10, "rgb": last},
    ]
    board = home.entry.runtime_data.board
    await board.call("set_pixels", {"light": 1, "ranges": ranges, "brightness": 255})
    await board.call("save_look", {"light": 1, "name": "Flag"})


@pytest.fixture
async def home(hass, hass_storage, add_board, monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    assert await async_setup_component(hass, "repairs", {})
    home = await add_board(STRIPS, mac=MAC)
    for entity_id in LIGHTS:
        area = ar.async_get(hass).async_create(entity_id)
        devices, device_id = dr.async_get(hass), whereabouts(hass, entity_id)[1]
        is_segment = entity_id.endswith("left")
        update = devices.async_update_child_device if is_segment else devices.async_update_device
        update(device_id, area_id=area.id)
    await save_flag(home)
    await home.board.until(lambda: stored(home, hass_storage)["current"]["looks"])
    home.before = [whereabouts(hass, entity_id) for entity_id in LIGHTS]
    return home


async def unplug(home):
    home.board.simulation.close()
    await home.becomes("button.test_board_restart", "unavailable")


async def erase(home, start_board, strips, key=KEY):
    """Flash the same board anew, and enter its key if that is another."""
    hass, port = home.hass, home.board.port
    await unplug(home)
    home.board = await start_board({"strips": strips, "api_key": key}, mac=MAC, port=port)
    if key != home.entry.data["api_key"]:
        (flow,) = await home.board.until(hass.config_entries.flow.async_progress)
        await hass.config_entries.flow.async_configure(flow["flow_id"], {"api_key": key})
    await home.becomes("button.test_board_restart", "unknown")
    await hass.async_block_till_done()


async def repair(hass, offer, *answers):
    flows = repairs_flow_manager(hass)
    result = await flows.async_init(DOMAIN, context={"issue_id": offer.issue_id})
    for answer in answers:
        data = {"next_step_id": answer} if isinstance(answer, str) else answer
        result = await flows.async_configure(result["flow_id"], data)
    await hass.async_block_till_done()
    return result


async def assert_all_is_back(home):
    hass = home.hass
    assert sorted(hass.states.async_entity_ids("light")) == list(LIGHTS)
    assert [whereabouts(hass, entity_id) for entity_id in LIGHTS] == home.before
    assert not ir.async_get(hass).issues
    assert [each["name"] for each in home.stored_settings()["strips"]] == ["Desk", "Shelf"]
    await home.call("light.turn_on", "light.desk", effect="Flag")
    await home.shows(FLAG, "Desk")
    await home.call("light.turn_on", "light.shelf_left", rgb_color=BLUE, brightness=255)
    await home.shows([BLUE] * 4 + [DARK] * 4, "Shelf")


@pytest.mark.parametrize("key", [NEW_KEY, KEY], ids=["new key", "same key"])
async def test_an_erased_board_is_offered_its_strips_and_no_entity_changes_hands(
    hass, home, start_board, key
):
    await erase(home, start_board, [strip("Garden")], key)
    await home.becomes("light.garden", "off")
    assert whereabouts(hass, "light.garden")[2] is None
    await home.reload()
    assert {home.state(entity_id) for entity_id in LIGHTS} == {"unavailable"}
    assert [each["name"] for each in home.stored_settings()["strips"]] == ["Garden"]

    (offer,) = offers(hass)
    asked = (await repair(hass, offer))["description_placeholders"]
    assert (asked["strips"], asked["looks"], asked["present"]) == ("Desk, Shelf", "Flag", "Garden")
    assert (await repair(hass, offer, "restore"))["type"] == "create_entry"
    await assert_all_is_back(home)


async def test_the_card_of_a_lost_strip_does_not_reach_the_strip_with_its_id(
    hass, home, start_board, hass_ws_client
):
    await erase(home, start_board, [strip("Garden")])
    await home.becomes("light.garden", "off")
    viewer = Viewer(await hass_ws_client(hass))
    half = {"name": "Half", "start": 0, "length": 4, "reverse": False}
    for command, fields in (("subscribe_pixels", {}), ("set_segments", {"segments": [half]})):
        assert "Repairs" in (await viewer.refusal(command, "light.desk", **fields))["message"]
    await viewer.result("subscribe_pixels", "light.garden")


async def test_a_declined_offer_leaves_nothing_for_later_strips_to_inherit(
    hass, home, start_board, hass_storage
):
    settings = home.entry.runtime_data.board.edit_settings
    await settings(lambda board: board["strips"].pop())  # The registries remember it.
    await erase(home, start_board, [], NEW_KEY)
    assert list(ir.async_get(hass).issues.values()) == offers(hass)
    await repair(hass, *offers(hass), "discard", {})
    assert not offers(hass)
    assert not stored(home, hass_storage)["lost"]

    added = [strip("Garden", 4), strip("Porch", 18)]
    await home.entry.runtime_data.board.edit_settings(lambda board: board.update(strips=added))
    await hass.async_block_till_done()
    assert sorted(hass.states.async_entity_ids("light")) == ["light.garden", "light.porch"]
    for entity_id in ("light.garden", "light.porch"):
        assert whereabouts(hass, entity_id)[2] is None


async def test_strips_flashed_in_another_order_keep_their_own_entities(hass, home, start_board):
    await erase(home, start_board, STRIPS[::-1])
    await home.becomes("light.desk", "off")
    assert [whereabouts(hass, entity_id) for entity_id in LIGHTS] == home.before
    await home.call("light.turn_on", "light.desk", rgb_color=BLUE, brightness=255)
    await home.shows([BLUE] * 150, "Desk")
    await repair(hass, *offers(hass), "restore")
    await assert_all_is_back(home)


async def test_a_second_erasure_does_not_cost_the_first_backup(hass, home, start_board):
    await erase(home, start_board, [strip("Garden")], NEW_KEY)
    await erase(home, start_board, [], KEY)
    first, second = offers(hass)
    await repair(hass, first, "restore")
    await repair(hass, second, "discard", {})
    await assert_all_is_back(home)


async def test_a_restore_from_the_command_line_brings_the_entities_back(hass, home, start_board):
    settings = (await home.ask_board("get_settings"))["settings"]
    await erase(home, start_board, [strip("Garden")], NEW_KEY)
    await home.ask_board("set_settings", settings=settings)
    await home.becomes("light.desk", "off")
    await hass.async_block_till_done()
    assert [whereabouts(hass, entity_id) for entity_id in LIGHTS] == home.before
    assert home.state("light.garden") == "unavailable"


async def test_edits_made_while_home_assistant_was_off_are_no_loss(hass, home):
    await hass.config_entries.async_unload(home.entry.entry_id)
    settings = (await home.ask_board("get_settings"))["settings"]
    settings["strips"] = [settings["strips"][0] | {"name": "Table", "pin": 19}]
    await home.ask_board("set_settings", settings=settings)
    await hass.config_entries.async_setup(home.entry.entry_id)
    assert hass.states.async_entity_ids("light") == ["light.desk"]
    assert home.attributes("light.desk")["friendly_name"] == "Table"
    assert not offers(hass)


async def test_the_backup_follows_the_looks_and_holds_no_key(hass, home, hass_storage):
    def last_pixel():
        look = stored(home, hass_storage)["current"]["looks"]["Flag"]
        return tuple(base64.b64decode(look["data"])[-3:])

    await save_flag(home, BLUE)
    await home.board.until(lambda: last_pixel() == BLUE)
    await home.ask_board("set_pixels", light=1, ranges=[{"start": 149, "rgb": RED}])
    await home.ask_board("save_look", light=1, name="Flag")
    await backup.async_pre_backup(hass)
    assert last_pixel() == RED
    assert KEY not in json.dumps(stored(home, hass_storage))

    await home.ask_board("delete_look", name="Flag")
    await home.board.until(lambda: not stored(home, hass_storage)["current"]["looks"])
    assert not offers(hass)


async def flow(hass, context, *answers):
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context=context)
    for answer in answers:
        result = await flows.async_configure(result["flow_id"], answer)
    await hass.async_block_till_done()
    return result


async def test_a_board_that_is_added_can_replace_one_that_is_away(hass, home, start_board):
    await unplug(home)
    home.board = await start_board({"strips": [], "api_key": NEW_KEY}, mac=HEIR_MAC)
    heir = {"board": home.entry.entry_id}
    result = await flow(hass, {"source": "user"}, credentials(home.board), heir, {})
    assert result["reason"] == "restored"
    assert hass.config_entries.async_entries(DOMAIN) == [home.entry]
    assert home.entry.unique_id == HEIR_MAC.hex(":")
    await assert_all_is_back(home)

    # The old board's MAC is free again, should it recover.
    recovered = await start_board([strip("Attic")], mac=MAC)
    await flow(hass, {"source": "user"}, credentials(recovered))
    assert home.state("light.attic") == "off"
    assert [whereabouts(hass, entity_id) for entity_id in LIGHTS] == home.before


async def test_a_replacement_that_lacks_a_pin_is_asked_for_another(hass, home, start_board):
    await unplug(home)
    home.board = await start_board([strip("Strip")], mac=HEIR_MAC, soc="esp32c3")
    context = {"source": "reconfigure", "entry_id": home.entry.entry_id}
    result = await flow(hass, context, {"host": home.board.host, "port": home.board.port}, {})
    assert "Shelf" in result["description_placeholders"]["reason"]
    assert home.entry.unique_id == MAC.hex(":")

    result = await hass.config_entries.flow.async_configure(result["flow_id"], {"pin": 5})
    assert result["reason"] == "restored"
    await assert_all_is_back(home)


async def test_a_look_that_does_not_fit_stays_on_offer(hass, home, start_board, hass_storage):
    await erase(home, start_board, [], NEW_KEY)
    stored(home, hass_storage)["lost"]["1"]["looks"]["Flag"]["look"]["format"] = 99
    result = await repair(hass, *offers(hass), "restore")
    assert result["reason"] == "looks_refused"
    assert "Flag" in result["description_placeholders"]["looks"]
    assert home.state("light.desk") == "off"
    assert len(offers(hass)) == 1


async def test_version_1_of_the_backup_can_be_restored(hass, hass_storage, start_board):
    board = await start_board([], mac=MAC)
    sample = json.loads((FORMATS / "board_backup_v1.json").read_text())
    entry = MockConfigEntry(domain=DOMAIN, unique_id=MAC.hex(":"), data=credentials(board))
    hass_storage[f"ws28xx.{entry.entry_id}.backup"] = sample
    entry.add_to_hass(hass)
    assert await async_setup_component(hass, "repairs", {})
    await hass.config_entries.async_setup(entry.entry_id)
    await repair(hass, *offers(hass), "restore")
    await hass.services.async_call(
        "light", "turn_on", {"entity_id": "light.desk", "effect": "Flag"}, blocking=True
    )
    await board.until(lambda: board.pixels("Desk") == [RED, GREEN, BLUE])

    await hass.config_entries.async_remove(entry.entry_id)
    assert f"ws28xx.{entry.entry_id}.backup" not in hass_storage


async def test_own_effects_and_palettes_come_back_too(hass, hass_storage, home, start_board):
    source = "# Grün\n" * 100 + 'PALETTE = "Mine"\ndef wash(painter):\n    painter.sweep(ONE, 0)\n'
    await home.call("ws28xx.save_palette", "light.desk", name="Mine", colors=["lime", "lime"])
    board = home.entry.runtime_data.board
    await board.call("install_effect", {}, source.encode())
    await board.call("install_effect", {"name": "Stuck", "off": "it hung"}, source.encode())
    assert "Wash" in home.attributes("light.shelf_left")["effect_list"]
    await home.board.until(lambda: len(stored(home, hass_storage)["current"]["effects"]) == 2)
    assert stored(home, hass_storage)["current"]["effects"]["Wash"]["source"] == source

    await erase(home, start_board, [])
    await repair(hass, offers(hass)[0], "restore")
    assert not offers(hass)
    await home.call("light.turn_on", "light.desk", effect="Wash", brightness=255)
    await home.shows([GREEN] * 150, "Desk")
    assert "Stuck" not in home.attributes("light.desk")["effect_list"]
