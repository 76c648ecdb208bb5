"""Puts cards on a dashboard of real Home Assistant, and works them as a hand would."""

import asyncio
import os
from pathlib import Path

from playwright.async_api import expect

from tests.browser.conftest import TIMEOUT_MS

PATH = "card-test"
PHONE = {"width": 390, "height": 1000}


def card_of(name, **options):
    return {"type": "custom:ws28xx-card", "entity": f"light.{name}", **options}


class Dashboard:
    def __init__(self, server, board, page):
        self.server = server
        self.board = board
        self.page = page
        self.card = page.locator("ws28xx-card").first
        self.script_errors = []
        self._exists = False
        self._pictures = 0
        page.on("pageerror", self._note_error)
        page.on("websocket", lambda socket: socket.on("framereceived", self._count_picture))

    def _count_picture(self, frame):
        self._pictures += '"levels":' in frame

    async def pictures_in_a_second(self):
        before = self._pictures
        await asyncio.sleep(1)
        return self._pictures - before

    def _note_error(self, error):
        if "ws28xx_card" in (error.stack or ""):
            self.script_errors.append(error.stack)

    async def show(self, *cards):
        """The open page follows a change of its dashboard, which is quicker than loading it."""
        if not self._exists:
            await self.server.command("lovelace/dashboards/create", url_path=PATH, title="Strips")
        view = {"type": "sections", "sections": [{"type": "grid", "cards": list(cards)}]}
        if self._exists:
            await self._save({"type": "sections", "sections": []})
            await expect(self.page.locator("hui-card")).to_have_count(0)
        await self._save(view)
        if not self._exists:
            await self.page.goto(f"{self.server.url}/{PATH}/0")
        self._exists = True
        await expect(self.page.locator("hui-card")).to_have_count(len(cards))

    async def _save(self, view):
        await self.server.command("lovelace/config/save", url_path=PATH, config={"views": [view]})

    def button(self, name, within=None):
        place = self.card.locator(within) if within else self.card
        return place.get_by_role("button", name=name, exact=True)

    async def press(self, *names, within=None):
        for name in names:
            await self.button(name, within).click()

    async def until(self, read, expected):
        """Wait until `await read()` equals what is expected, or satisfies it if that is a test."""
        fits = expected if callable(expected) else expected.__eq__
        deadline = asyncio.get_running_loop().time() + TIMEOUT_MS / 1000
        while fits(found := await read()) is not True:
            assert asyncio.get_running_loop().time() < deadline, f"{found} is not {expected}"
            await asyncio.sleep(0.1)

    async def chips_show(self, strip, expected):
        async def pixels():
            return [tuple(pixel) for pixel in (await self.board.strips())[strip]["pixels"]]

        await self.until(pixels, expected)

    async def reports(self, entity_id, **expected):
        async def found():
            state = await self.server.rest(f"/api/states/{entity_id}")
            return {key: (state["attributes"] | state).get(key) for key in expected}

        await self.until(found, expected)

    async def drag(self, element, *places, lets_go=True):
        """Press, move and let go. Places are shares of the element's width and height."""
        await element.scroll_into_view_if_needed()
        box = await element.bounding_box()
        for index, (x, y) in enumerate(places):
            point = box["x"] + x * box["width"], box["y"] + y * box["height"]
            await self.page.mouse.move(*point, steps=3)
            if not index:
                await self.page.mouse.down()
        if lets_go:
            await self.page.mouse.up()

    async def picture(self, name, element=None):
        """With SCREENSHOTS set to a folder, save the card there."""
        if folder := os.environ.get("SCREENSHOTS"):
            await self.page.wait_for_timeout(600)
            await (element or self.card).screenshot(path=Path(folder, f"card-{name}.png"))
