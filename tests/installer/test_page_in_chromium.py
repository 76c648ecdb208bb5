"""The installer page with the real ESP Web Tools, from a bare board to a light."""

import asyncio
from pathlib import Path
from unittest.mock import patch

import pytest
from aioesphomeapi import APIClient
from aioesphomeapi.core import ZERO_NOISE_PSK
from aiohttp import web
from aiohttp.test_utils import TestServer
from playwright.async_api import expect

from tests.installer.usb_cable import UsbBoard
from tests.support.board_base import KEY, strip
from tests.tools.remote_calls import call
from tests.tools.usb.images import micropython_bin
from ws28xx_tools import firmware, settings_file
from ws28xx_tools.simulator.networks import AUTH_FAIL, AccessPoint
from ws28xx_tools.usb import merged_image
from ws28xx_tools.usb.micropython_image import Image

NETWORKS = [AccessPoint("Café <b>📶", "secret-word", -50, AUTH_FAIL), AccessPoint("Guests")]
ON_TO_HOME_ASSISTANT = "ew-list-item[href$='config_flow_start/?domain=ws28xx']"
RED = (255, 0, 0)


@pytest.fixture(scope="module")
def folder(write_site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    with patch.dict(firmware.SOC_ARCHS, dict.fromkeys(firmware.SOC_ARCHS, "x86")):
        assert write_site(folder) == 0  # This computer runs no Xtensa code.
    return folder


@pytest.fixture
async def usb(folder, page):
    """A bare board on USB, and the page open."""
    board = UsbBoard(networks=NETWORKS)
    app = web.Application()
    app.add_routes([web.get("/cable", board.serve), web.static("/", folder)])
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    await page.add_init_script(path=Path(__file__).with_name("web_serial.js"))
    async with TestServer(app, host="127.0.0.1") as server:
        await page.goto(str(server.make_url("/index.html")))
        yield board
        await page.goto("about:blank")
    await asyncio.to_thread(board.stop)
    # The library drops its first request to a board that does not answer, which then times out.
    assert not [it for it in errors if "Error fetching current state" not in it.message]


async def connect(page):
    await page.get_by_role("button", name="Install").click()


async def click(page, text):
    await page.locator("ewt-install-dialog").get_by_text(text, exact=True).click()


async def pick_network(page, name):
    await page.locator("ew-filled-select").click()
    await page.locator("ew-select-option", has_text=name).click()


@pytest.mark.long
async def test_from_a_bare_board_to_a_light(page, usb, picture):
    await picture("installer")
    await connect(page)
    await click(page, "Install ws28xx")
    await click(page, "Install")
    await click(page, "Next")
    assert not usb.interrupted

    await pick_network(page, "Café <b>📶")
    await page.get_by_label("Password").fill("wrong-word")
    await click(page, "Connect")
    await expect(page.get_by_text("Unable to connect")).to_be_visible()
    await page.get_by_label("Password").fill("secret-word")
    await picture("installer-wifi")
    await click(page, "Connect")
    await expect(page.locator(ON_TO_HOME_ASSISTANT)).to_be_visible()
    await picture("installer-done")

    board = usb.running
    await board.until(lambda: board.listening and "Wi-Fi joined" in board.console)
    client = APIClient(board.host, board.port, None, noise_psk=ZERO_NOISE_PSK)
    await client.connect(login=True)
    assert await client.noise_encryption_set_key(KEY.encode())
    await client.disconnect(force=True)
    await asyncio.to_thread(call, board, "set_settings", settings={"strips": [strip(pixels=2)]})
    await asyncio.to_thread(call, board, "set_light", light=1, on=True, rgb=RED, brightness=255)
    await board.until(lambda: board.pixels() == [RED] * 2)
    assert "secret-word" not in board.console


async def test_a_board_in_use_is_not_erased_without_a_warning(page, usb, picture):
    settings = settings_file.checked({"api_key": KEY, "strips": [strip("Shelf")]}, "esp32")
    image = Image("esp32", "", 0x1000, micropython_bin())
    usb.flash[:] = before = merged_image.merge(image, firmware.flash_files("x86", settings))
    await asyncio.to_thread(usb.start)

    await expect(page.get_by_text("its strips, looks, Wi-Fi and key")).to_be_visible()
    await connect(page)
    await click(page, "Install ws28xx")
    await expect(page.get_by_text("All data on the device will be erased")).to_be_visible()
    await picture("installer-again")
    await click(page, "Back")
    stopped = usb.running
    assert stopped.simulation.at_prompt
    await page.locator("ewt-install-dialog ew-icon-button").click()
    await stopped.until(lambda: usb.running not in (None, stopped) and usb.running.listening)
    assert usb.flash == before


async def test_a_port_that_goes_away_is_explained_and_set_up_can_go_on(page, usb, folder, picture):
    usb.flash[:] = (folder / "ws28xx-esp32.bin").read_bytes()
    await asyncio.to_thread(usb.start)
    await connect(page)
    await expect(page.get_by_text("Connected to ws28xx-")).to_be_visible()
    await usb.unplug()
    await expect(page.get_by_role("alert")).to_contain_text("pick the new port")
    await picture("installer-port-gone")

    await connect(page)
    await click(page, "Connect to Wi-Fi")
    await pick_network(page, "Guests")
    await click(page, "Connect")
    await expect(page.locator(ON_TO_HOME_ASSISTANT)).to_be_visible()


async def test_a_browser_without_web_serial_is_told(page, usb):
    await page.add_init_script("delete navigator.serial; delete Navigator.prototype.serial")
    await page.reload()
    await expect(page.get_by_text("Use Chrome or Edge")).to_be_visible()
