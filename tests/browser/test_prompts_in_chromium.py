"""What Home Assistant brings up by itself: a discovered board, a refused key and repairs."""

import json

import pytest
from playwright.async_api import expect

from tests.browser.dialog import Dialog
from tests.integration.home import credentials
from tests.support.simulated_board import SimulatedBoard

FLOWS = "/api/config/config_entries/flow"
NEW_KEY = "A" * 43 + "="

# Real DHCP discovery listens to the network. This integration's flow reports one board instead.
ANNOUNCER = """
from homeassistant.config_entries import ConfigFlow
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo

class Announcer(ConfigFlow, domain="announcer"):
    async def async_step_user(self, user_input=None):
        lease = DhcpServiceInfo("127.0.0.1", "ws28xx-a1b2c3", "02aabba1b2c3")
        await self.hass.config_entries.flow.async_init(
            "ws28xx", context={"source": "dhcp"}, data=lease
        )
        return self.async_abort(reason="announced")
"""


@pytest.fixture
def config_folder(config_folder):
    folder = config_folder / "custom_components" / "announcer"
    folder.mkdir(parents=True)
    manifest = {"domain": "announcer", "name": "Announcer", "version": "1.0", "config_flow": True}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    (folder / "__init__.py").touch()
    (folder / "config_flow.py").write_text(ANNOUNCER)
    return config_folder


@pytest.mark.long
async def test_discovery_repairs_and_a_new_key(server, page, picture):
    dialog = Dialog(page, picture)

    async def open_repair(title):
        await page.goto(f"{server.url}/config/repairs")
        await page.get_by_text(title).first.click()

    await server.rest(FLOWS, {"handler": "announcer"})
    await page.goto(f"{server.url}/config/integrations/dashboard")
    card = page.locator("ha-config-flow-card", has_text="ws28xx-a1b2c3")
    await expect(card).to_be_visible()
    await picture("30-discovered")
    await card.get_by_role("button", name="Add").click()
    await dialog.shows("ws28xx-a1b2c3 was found at 127.0.0.1", "31-discovered-key")

    with SimulatedBoard({"name": "Porch board", "strips": []}) as board:
        flow = await server.rest(FLOWS, {"handler": "ws28xx"})
        added = await server.rest(f"{FLOWS}/{flow['flow_id']}", credentials(board))
        await open_repair("Porch board has no strips yet")
        await dialog.shows("Porch board is connected", "32-no-strips")
        await dialog.press("Add a strip")
        await dialog.shows("Data pin", "33-strip-from-repair")
        await dialog.fill({"Name": "Shelf"})
        await dialog.press("Next")
        await dialog.shows("What powers the strip?", "33-strip-added")

        board.power_off()
        stored = board.flash / "settings.json"
        stored.write_text(json.dumps(json.loads(stored.read_bytes()) | {"api_key": NEW_KEY}))
        board.power_on()
        await open_repair("Authentication expired")
        await dialog.shows("no longer accepts the stored key", "34-new-key")
        await dialog.fill({"Encryption key": NEW_KEY})
        await dialog.press("Submit")
        await dialog.shows("successful", "35-new-key-works")

        board.eval("import ws28xx_board; ws28xx_board.PROTOCOL = 0")
        await server.call("homeassistant.reload_config_entry", entry_id=added["result"]["entry_id"])
        await open_repair("Porch board needs newer firmware")
        await expect(page.get_by_text("ws28xx update 127.0.0.1")).to_be_visible()
        await picture("36-old-firmware")
