"""A newcomer's first minutes, clicked through in real Home Assistant."""

import re

import pytest
from playwright.async_api import expect

from tests.browser.conftest import WINDOW
from tests.browser.dialog import Dialog
from ws28xx_tools.demo import home
from ws28xx_tools.demo.board import run_board

WRONG_KEY = "A" * 43 + "="
README_WINDOW = {"width": 1700, "height": 692}


async def open_device(page, server, name):
    devices = await server.command("config/device_registry/list")
    device = next(each for each in devices if each["name"] == name)
    await page.goto(f"{server.url}/config/devices/device/{device['id']}")


@pytest.mark.long
async def test_add_a_board_and_a_strip_and_see_it_lit(server, page, picture, tmp_path):
    dialog = Dialog(page, picture)
    async with run_board(tmp_path / "board", {"name": "Porch board", "strips": []}) as board:
        await page.goto(f"{server.url}/config/integrations/dashboard")
        await page.get_by_role("button", name="Add integration").click()
        found = page.locator("ha-integration-list-item", has_text="ws28xx")
        for words in ("led strip", "ws2812"):
            await page.locator("dialog-add-integration input").fill("zzzz")
            await expect(found).to_have_count(0)
            await page.locator("dialog-add-integration input").fill(words)
            await expect(found).to_be_visible()
        await found.click()
        await dialog.shows("Connect to a ws28xx board", "01-connect")
        await dialog.fill({"Host": "127.0.0.1", "Port": board.port, "Encryption key": WRONG_KEY})
        await dialog.press("Submit")
        await dialog.shows("does not accept this key", "02-wrong-key")
        await dialog.fill({"Encryption key": board.key})
        await dialog.press("Submit")

        await dialog.shows("Add a strip", "04-add-strip")
        await dialog.fill({"Name": "Shelf", "Number of pixels": 24})
        for button, then, picture_name in (
            ("Next", "What powers the strip?", "05-supply"),
            ("Next", "(1 of 2)", "05-order"),
            ("Next", "(2 of 2)", "05-order"),
            ("Next", "Dead pixels", "05-count"),
            ("Next", "Where is it?", "05-area"),
            ("Next", "Your strip is lit", "05-lit"),
        ):
            await dialog.press(button)
            await dialog.shows(then, picture_name)
        await dialog.choose("Finish")

        view = await page.context.new_page()
        await view.goto(board.view_url)
        shelf = view.locator("section[data-name=Shelf]")
        await expect(shelf).to_have_attribute("data-lit", "24")
        await page.bring_to_front()
        await open_device(page, server, "Shelf")
        await page.locator("hui-toggle-entity-row ha-entity-toggle").first.click()
        await picture("06-strip-device")
        await view.bring_to_front()
        await expect(shelf).to_have_attribute("data-lit", "0")

        await page.bring_to_front()
        await page.goto(f"{server.url}/config/tools/action?service=ws28xx.set_light")
        palette = page.locator("ha-settings-row", has_text="Palette")
        await palette.locator("ha-checkbox").click()
        await palette.locator("ha-selector").click()
        await expect(page.get_by_text("Aurora", exact=True)).to_be_visible()
        await picture("07-action")


@pytest.mark.long
async def test_a_tour_of_the_demo(server, page, picture, tmp_path):
    dialog = Dialog(page, picture)
    async with run_board(tmp_path / "board", home.SETTINGS) as board:
        await home.move_in(server, board)
        await page.goto(server.url)
        await expect(page.locator("hui-tile-card")).to_have_count(4)
        for strip in home.STRIPS:
            shown = page.frame_locator("iframe").locator(f"section[data-name={strip.name}]")
            await expect(shown).to_have_attribute("data-lit", re.compile("^[1-9]"))
        card = page.locator("ws28xx-card")
        await page.set_viewport_size(README_WINDOW)
        await card.get_by_role("button", name="Effects").click()
        await picture("demo")
        await page.set_viewport_size(WINDOW)
        await server.command("conversation/process", text="set the shelf to candle")
        await expect(card.locator("ws28xx-header")).to_contain_text("Candle")

        await dialog.open_options(server)
        await dialog.shows("Effects by voice", "10-menu")
        await dialog.choose("Effects by voice")
        await dialog.shows("Install the sentences", "11-voice")

        async def open_for_bedside(choice, then, picture_name):
            await dialog.open_options(server, choice)
            await dialog.choose("Bedside")
            await picture("12-pick")
            await dialog.press("Next")
            await dialog.shows(then, picture_name)

        await open_for_bedside("Check the color order", "Which color do you see?", "13-order")
        await open_for_bedside("Remove a strip", "Remove this strip?", "14-remove-strip")
        await open_for_bedside("Count the pixels", "Light up to this many pixels", "15-count")
        await dialog.press("Show the pattern")
        await dialog.shows("Dead pixels", "15-counted")
        await open_for_bedside("Edit a strip", "Current limit", "16-edit-strip")
        for section, field in (
            ("Color and fading", "Default fade"),
            ("Power", "Current of a dark pixel"),
            ("Signal", "Check bit of the gain word"),
        ):
            await dialog.choose(section)
            await dialog.root.locator("ha-form-expandable", has_text=section).evaluate(
                "section => section.scrollIntoView()"
            )
            await dialog.shows(field, f"16-edit-strip-{section.split()[0].lower()}")
        await open_for_bedside("Add a segment", "Starts after", "17-add-segment")
        await dialog.fill({"Name": "Left", "Length": 31})
        await dialog.press("Submit")
        await dialog.shows("would end at pixel 31", "17-segment-refused")
        await dialog.fill({"Length": 10})
        await dialog.press("Submit")
        await dialog.press("Finish")
        await dialog.open_options(server, "Edit a segment")
        await dialog.shows("Starts after", "18-edit-segment")
        await dialog.open_options(server, "Remove a segment")
        await dialog.shows("Remove this segment?", "19-remove-segment")

        await page.reload()
        await page.locator("ha-config-entry-row").get_by_role("button", name="Menu").first.click()
        await page.get_by_role("menuitem", name="Reconfigure").click()
        await dialog.shows("Address, Wi-Fi and key", "19-reconfigure")

        for name, entity in (("Demo board", "Restart"), ("Bedside", "Palette")):
            await open_device(page, server, name)
            await expect(page.get_by_text(entity).first).to_be_visible()
            await picture(f"20-device-{name.split()[0].lower()}")
