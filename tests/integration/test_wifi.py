"""Moving a board to another network, from its entry's menu."""

import pytest

from custom_components.ws28xx import link
from custom_components.ws28xx.onboarding import wifi
from tests.integration.home import RED
from tests.support.board_base import strip
from tests.support.release import ReleasedBoard

OLD = {"ssid": "Old", "password": "old password"}
NEW = {"ssid": "Café", "password": "new password"}
NETWORKS = {each["ssid"]: each["password"] for each in (OLD, NEW)}


@pytest.fixture
async def home(add_board, monkeypatch):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    monkeypatch.setattr(wifi, "POLL_S", 0.1)
    home = await add_board({"wifi": OLD, "strips": [strip(transition_ms=0)]}, networks=NETWORKS)
    await home.call("light.turn_on", "light.strip", rgb_color=RED, brightness=255)
    return home


async def move(home, network):
    flows = home.hass.config_entries.flow
    result = await flows.async_init(
        "ws28xx", context={"source": "reconfigure", "entry_id": home.entry.entry_id}
    )
    result = await flows.async_configure(result["flow_id"], {"host": "any", "wifi": network})
    if result["type"] == "progress":
        flow_id = result["flow_id"]
        await home.board.until(lambda: flows.async_get(flow_id)["step_id"] == "wifi_outcome", 90)
        result = await flows.async_configure(flow_id)
    return result


@pytest.mark.parametrize(
    ("network", "reason", "kept"),
    [
        (NEW, "wifi_joined", NEW),
        pytest.param(NEW | {"ssid": "Cafe"}, "wifi_not_found", OLD, marks=pytest.mark.long),
        pytest.param(NEW | {"password": "a mistake"}, "wifi_refused", OLD, marks=pytest.mark.long),
    ],
)
async def test_the_board_ends_on_a_network_that_works_with_its_light_on(
    home, network, reason, kept
):
    assert (await move(home, network))["reason"] == reason
    assert home.stored_settings()["wifi"] == kept
    assert (home.state("light.strip"), home.board.boots) == ("on", 1)
    assert home.board.pixels() == [RED] * 8


async def test_a_password_that_cannot_be_one_is_refused_in_the_form(home):
    result = await move(home, NEW | {"password": "short"})
    assert result["errors"] == {"base": "refused"}
    assert "8" in result["description_placeholders"]["reason"]


async def test_no_password_reaches_the_debug_log(home, caplog):
    for logger in ("custom_components.ws28xx", "aioesphomeapi"):
        caplog.set_level("DEBUG", logger)
    await home.reload()
    too_long = "a long password " * 5
    assert (await move(home, NEW | {"password": too_long}))["errors"] == {"base": "refused"}
    assert (await move(home, NEW))["reason"] == "wifi_joined"
    assert too_long not in caplog.text and NEW["password"] not in caplog.text
    caplog.clear()
    await home.call("light.turn_off", "light.strip")
    assert "Sending" in caplog.text, "All else is still logged"


async def test_a_released_board_asks_for_its_update_first(add_board):
    home = await add_board(kind=ReleasedBoard)
    assert (await move(home, NEW))["errors"] == {"base": "needs_update"}
