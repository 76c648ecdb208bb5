"""The live view in real Chromium."""

import shutil

from playwright.async_api import async_playwright, expect

from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard
from tests.support.stepped_board import SteppedBoard
from ws28xx_tools.simulator.view import View

NAME = "<img src=x> & Café"
FIRST_PIXEL = "canvas => [...canvas.getContext('2d').getImageData(23, 29, 1, 1).data]"


async def test_the_page_follows_the_chips_and_keeps_names_as_text():
    expect.set_options(timeout=60_000)
    browser_path = shutil.which("chromium") or shutil.which("google-chrome")
    assert browser_path, "Chromium is missing"
    miswired = {5: {"chip": "ws2813a"}}
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=browser_path)
        page = await browser.new_page()
        with (
            SteppedBoard([strip(NAME)], physical=miswired, strict=False) as board,
            View(board.simulation, 0) as view,
        ):
            await page.goto(view.url)
            await expect(page.locator(".name")).to_have_text([NAME])
            board.action("set_settings", settings={"strips": [strip(NAME), strip("Wrong", 5)]})
            for name in board.ids:
                board.set_light(name, on=True, rgb=[255, 0, 0], brightness=255, transition_ms=0)
            board.advance(300)
            await expect(page.locator("section .verdict")).to_contain_text(
                ["In spec", "Violations"]
            )
            await expect(page.locator("section").first).to_have_attribute("data-lit", "8")
            red, green, blue, _ = await page.locator("canvas").first.evaluate(FIRST_PIXEL)
            assert red == 255 and max(green, blue) < 80
            await expect(page.locator("#violations")).to_contain_text("Wrong (GPIO5): T1L is 600")
        await browser.close()


async def test_the_page_presses_buttons_and_flips_switches():
    inputs = [
        {"name": NAME, "kind": "button", "pin": 18, "light": "Strip"},
        {"name": "Wall", "kind": "two_way_switch", "pin": 19, "light": "Strip"},
    ]
    browser_path = shutil.which("chromium") or shutil.which("google-chrome")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=browser_path)
        page = await browser.new_page()
        with (
            SimulatedBoard({"strips": [strip()], "inputs": inputs}) as board,
            View(board.simulation, 0) as view,
        ):
            await page.goto(view.url)
            for name, lit in ((NAME, "8"), ("Wall", "0"), ("Wall", "8")):
                await page.get_by_role("button", name=name).click()
                await expect(page.locator("section")).to_have_attribute("data-lit", lit)
        await browser.close()
