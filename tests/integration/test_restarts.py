"""Settings that take a restart, and what a board reports after a bad start."""

import pytest
from homeassistant.helpers import issue_registry as ir

from custom_components.ws28xx import connection, link
from custom_components.ws28xx.diagnostics import async_get_config_entry_diagnostics
from custom_components.ws28xx.errors import RefusedError
from tests.integration.home import RED, credentials
from tests.integration.test_backup import flow, unplug
from tests.support.board_base import strip

LONG, LONGER = 1025, 1030
# A heap that has been in use for long has no room for large new buffers.
USE_THE_HEAP_UP = (
    "from ws28xx_board.api import server\nserver._sessions[0].board.used_bytes = 112_000"
)


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    monkeypatch.setattr(connection, "RESTART_POLL_S", 0.1)


@pytest.fixture
async def home(add_board):
    home = await add_board(
        [strip(pixels=LONG, transition_ms=0, max_current_ma=60_000)], true_memory=True
    )
    await home.call("light.turn_on", "light.strip", rgb_color=RED, brightness=255)
    return home


async def lengthen(home):
    await home.eval(USE_THE_HEAP_UP)
    edit = home.entry.runtime_data.board.edit_settings
    await edit(lambda board: board["strips"][0].update(pixels=LONGER))


def repairs(hass):
    return [str(issue.translation_placeholders) for issue in ir.async_get(hass).issues.values()]


async def test_a_change_returns_once_the_board_is_back_with_it(hass, home):
    await lengthen(home)
    assert home.board.boots == 2
    assert home.entry.runtime_data.board.description.strips[0].pixels == LONGER
    await home.becomes("light.strip", "on")
    await home.shows([RED] * LONGER)
    assert not repairs(hass)

    status = (await async_get_config_entry_diagnostics(hass, home.entry))["status"]
    assert 0 < status["free_bytes"] < 112_000
    assert 20_000 <= status["least_system_bytes"] <= status["system_bytes"]


async def test_settings_that_are_taken_back_fail_and_are_explained(hass, home):
    # The note in RTC memory by which the launcher knows that a start has crashed.
    await home.eval(
        "import machine\n"
        "def reset(reset=machine.reset):\n"
        "    machine.RTC().memory(b'\\1Boom')\n"
        "    reset()\n"
        "machine.reset = reset"
    )
    with pytest.raises(RefusedError, match="gone back to the earlier"):
        await lengthen(home)
    await home.board.until(lambda: home.board.pixels()[:LONG] == [RED] * LONG)
    assert home.attributes("light.strip")["pixels"] == LONG
    (repair,) = await home.board.until(lambda: repairs(hass))
    assert "crashed on its newest settings" in repair


async def test_a_restore_goes_on_with_the_looks_after_a_restart(hass, home, start_board):
    await home.call("ws28xx.save_look", "light.strip", name="Ruby")
    await home.entry.runtime_data.keeper.refresh()
    await unplug(home)
    home.board = await start_board([strip(pixels=LONGER)], true_memory=True)
    heir = {"board": home.entry.entry_id}
    result = await flow(hass, {"source": "user"}, credentials(home.board), heir)
    async with home.second_client():
        await home.eval(USE_THE_HEAP_UP)
    result = await hass.config_entries.flow.async_configure(result["flow_id"], {})
    assert (result["reason"], home.board.boots) == ("restored", 2)
    await home.call("light.turn_on", "light.strip", effect="Ruby")
    await home.shows([RED] * LONG)


@pytest.mark.parametrize(
    ("cuts", "told", "state"), [(3, "held to 400 mA", "on"), (6, "without strips", "unavailable")]
)
async def test_a_weak_supply_is_a_repair_and_costs_no_entity(hass, add_board, cuts, told, state):
    home = await add_board([strip(pixels=60, power_on="on")])
    home.board.power_off()
    await home.becomes("light.strip", "unavailable")
    (home.board.flash / "starts.json").write_text(f'{{"format": 1, "cut": {cuts}}}')
    await hass.async_add_executor_job(home.board.power_on)
    (repair,) = await home.board.until(lambda: repairs(hass))
    assert "supply may be too weak" in repair and told in repair
    assert home.state("light.strip") == state

    await home.call("button.press", "button.test_board_restart")
    await home.board.until(lambda: not repairs(hass))
    await home.becomes("light.strip", "on")
