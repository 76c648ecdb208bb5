"""Home Assistant gives a new board its key."""

import base64
import json
import logging
from pathlib import Path

import pytest
from homeassistant.config_entries import ConfigEntryState

from custom_components.ws28xx import link
from custom_components.ws28xx.connection import Address
from custom_components.ws28xx.diagnostics import async_get_config_entry_diagnostics
from custom_components.ws28xx.onboarding import keys
from tests.integration.home import RED, Home
from tests.integration.test_config_flow import MAC, OTHER_KEY, announcement, start, submit
from tests.support.board_base import strip

KEYS = "ws28xx.keys"
A_QUARTER_HOUR_PASSES = "from ws28xx_board.system import supervisor\nsupervisor.uptime_s += 901"


@pytest.fixture
def new_board(start_board):
    return lambda **options: start_board({"strips": []}, unclaimed=True, mac=MAC, **options)


def address(board):
    return {"host": board.host, "port": board.port}


def key_on(board):
    path = board.flash / "settings.json"
    return json.loads(path.read_bytes()).get("api_key") if path.exists() else None


async def test_a_board_that_is_found_is_claimed_by_one_click_and_not_before(
    hass, new_board, caplog
):
    for logger in ("custom_components.ws28xx", "aioesphomeapi"):  # "Enable debug logging"
        caplog.set_level(logging.DEBUG, logger)
    board = await new_board()
    result = await start(hass, "zeroconf", announcement(board.port))
    assert (result["step_id"], result["data_schema"].schema) == ("claim", {})
    assert key_on(board) is None

    result = await submit(hass, result, {})
    entry, key = result["result"], result["data"]["api_key"]
    assert entry.state is ConfigEntryState.LOADED
    assert key == key_on(board) and len(set(base64.b64decode(key))) > 16
    assert hass.config_entries.options.async_get(result["next_flow"][1])["step_id"] == "add_strip"
    # The tests' stand-in for the storage logs what it is given.
    logged = "".join(it.getMessage() for it in caplog.records if not it.name.startswith("pytest"))
    assert key not in logged + str(await async_get_config_entry_diagnostics(hass, entry))


async def test_a_claimed_board_that_was_deleted_can_be_added_again(hass, new_board):
    board = await new_board()
    first = await submit(hass, await start(hass), address(board))
    await hass.config_entries.async_remove(first["result"].entry_id)
    assert (await submit(hass, await start(hass), address(board)))["data"] == first["data"]


async def test_version_1_of_the_given_keys_opens(hass, hass_storage, start_board):
    sample = Path(__file__).parents[1] / "formats" / "keys_v1.json"
    hass_storage[KEYS] = json.loads(sample.read_text())
    board = await start_board({"api_key": OTHER_KEY}, mac=MAC)
    assert (await submit(hass, await start(hass), address(board)))["data"]["api_key"] == OTHER_KEY


async def test_a_board_that_another_has_claimed_meanwhile_asks_for_its_key(
    hass, hass_storage, new_board
):
    board = await new_board()
    result = await start(hass, "zeroconf", announcement(board.port))
    key = await keys.claim(hass, Address(board.host, board.port), MAC.hex(":"))
    del hass_storage[KEYS]
    result = await submit(hass, result, {})
    assert result["errors"] == {"api_key": "key_needed"}
    assert (await submit(hass, result, {"api_key": key}))["type"] == "create_entry"


async def test_a_closed_window_is_explained_and_opens_with_a_power_cut(hass, new_board):
    board = await new_board()
    result = await start(hass, "zeroconf", announcement(board.port))
    await hass.async_add_executor_job(board.eval, A_QUARTER_HOUR_PASSES)
    result = await submit(hass, result, {})
    assert result["errors"] == {"base": "claim_closed"}
    await hass.async_add_executor_job(board.power_cut)
    assert (await submit(hass, result, {}))["type"] == "create_entry"


async def test_a_board_that_was_installed_anew_is_taken_back_with_its_strips(
    hass, add_board, new_board, monkeypatch
):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    old = await add_board([strip("Shelf", transition_ms=0)], mac=MAC)
    old.board.simulation.close()
    home = Home(hass, old.entry, await new_board(port=old.board.port))
    (flow,) = await home.board.until(hass.config_entries.flow.async_progress)
    assert (flow["step_id"], key_on(home.board)) == ("reclaim", None)

    assert (await submit(hass, flow, {"restore": True}))["reason"] == "restored"
    assert home.entry.data["api_key"] == key_on(home.board) != old.board.key
    await home.call("light.turn_on", "light.shelf", rgb_color=RED, brightness=255)
    await home.shows([RED] * 8)
