"""Run by test_life_of_a_board.py, in a network where Home Assistant's real mDNS finds boards."""

import json
import re

import pytest
from playwright.async_api import expect

from tests.browser.dialog import Dialog
from tests.integration.home import DARK, RED, credentials
from tests.support.board_base import strip
from tests.support.bundles import write_bundle
from tests.support.own_network import ADDRESS
from tests.support.release import ReleasedBoard
from tests.support.simulated_board import SimulatedBoard
from ws28xx_board import VERSION
from ws28xx_tools.demo import home_assistant

FLOWS = "/api/config/config_entries/flow"
COUNT_CLICKS = "addEventListener('pointerdown', () => countClick(), true)"


@pytest.fixture
def config_folder(config_folder, monkeypatch):
    configuration = home_assistant.CONFIGURATION + "zeroconf:\n"
    monkeypatch.setattr(home_assistant, "CONFIGURATION", configuration)
    return config_folder


def new_board():
    return SimulatedBoard({"name": None, "strips": []}, unclaimed=True, announce=True, host=ADDRESS)


async def claim(server, page, dialog, board):
    await page.goto(server.url)
    await page.locator("ha-sidebar").get_by_text("Settings").click()
    await page.get_by_text("Devices & services").click()
    card = page.locator("ha-config-flow-card", has_text=f"ws28xx-{board.mac[3:].hex()}")
    await card.get_by_role("button", name="Add").click()
    await dialog.shows("there is none to type", "40-claim")
    await expect(dialog.root.locator("input[type=password]")).to_have_count(0)
    await dialog.press("Add the board")


async def test_the_life_of_a_board(server, page, picture, config_folder):
    write_bundle(config_folder / "custom_components/ws28xx/update/firmware.tar.xz", VERSION)
    dialog = Dialog(page, picture)

    clicks = []
    await page.expose_function("countClick", lambda: clicks.append(1))
    await page.add_init_script(COUNT_CLICKS)

    with new_board() as board:
        await claim(server, page, dialog, board)
        await dialog.shows("Add a strip", "41-first-strip")
        await dialog.root.locator("ha-selector-text input").first.click()
        await page.keyboard.type("Shelf")
        await dialog.press("Next")
        await dialog.shows("What powers the strip?", "42-supply")
        await board.until(lambda: board.rig.strips and DARK not in board.pixels())
        assert 0 < len(clicks) <= 8
        assert (config_folder / "custom_sentences/en/ws28xx.yaml").exists()
        assert (config_folder / "blueprints/automation/ws28xx/sunrise_alarm.yaml").exists()

        await page.goto(f"{server.url}/config/integrations/integration/ws28xx")
        await page.locator("ha-config-entry-row").get_by_role("button", name="Menu").first.click()
        await page.get_by_role("menuitem", name="Reconfigure").click()
        await dialog.choose("Move to another Wi-Fi network")
        await dialog.shows("Network name", "43-reconfigure")
        await dialog.root.locator("ha-selector-boolean ha-switch").click()
        await dialog.press("Submit")
        await dialog.shows(
            json.loads((board.flash / "settings.json").read_text())["api_key"], "44-key"
        )

        settings = {"name": "Hall board", "strips": [strip("Hall", 18, transition_ms=0)]}
        with ReleasedBoard(settings, bits=32) as old:
            flow = await server.rest(FLOWS, {"handler": "ws28xx"})
            await server.rest(f"{FLOWS}/{flow['flow_id']}", credentials(old))
            await server.call("light.turn_on", entity_id="light.hall", rgb_color=RED)
            await server.call("ws28xx.save_look", entity_id="light.hall", name="Welcome")

            await page.goto(f"{server.url}/config/dashboard")
            await page.locator("ha-config-updates").get_by_text("Hall board").first.click()
            update = page.locator("more-info-update")
            await expect(update).to_contain_text("restarts once")
            await picture("45-update")
            await update.get_by_role("button", name="Update").click()
            await expect(update.locator(".row", has_text="Installed version")).to_contain_text(
                re.compile(re.escape(VERSION))
            )
            await picture("46-updated")
            assert '"spare": true' in (old.flash / "slot.json").read_text()
            assert old.pixels() == [RED] * 8

        with new_board() as heir:
            await claim(server, page, dialog, heir)
            await dialog.choose("Hall board (Hall)")
            await picture("47-heir")
            await dialog.press("Submit|Next")
            await dialog.shows("Looks and effects: Welcome", "48-replace")
            await dialog.press("Replace")
            await dialog.shows("their entities work again", "49-replaced")
            await server.call("light.turn_on", entity_id="light.hall", effect="Welcome")
            await heir.until(lambda: heir.pixels("Hall") == [RED] * 8)
