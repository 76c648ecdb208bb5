"""Clicks through Home Assistant's dialogs."""

import re

from playwright.async_api import expect


class Dialog:
    """The dialog of a config or options flow."""

    def __init__(self, page, picture):
        self.page = page
        self.picture = picture
        self.root = page.locator("dialog-data-entry-flow")

    def text(self, text):
        return self.root.get_by_text(text).locator("visible=true").first

    async def shows(self, text, picture_name):
        await expect(self.text(text)).to_be_visible()
        await self.picture(picture_name)

    async def fill(self, fields):
        for label, value in fields.items():
            caption = self.page.get_by_text(re.compile(rf"^\s*{label}\s*\*?\s*$"))
            field = self.root.locator("ha-selector", has=caption)
            await field.locator("input").first.fill(str(value))

    async def press(self, label):
        await self.root.get_by_role("button", name=re.compile(f"^({label})$")).last.click()

    async def choose(self, text):
        await self.root.get_by_text(text, exact=True).locator("visible=true").first.click()

    async def open_options(self, server, choice=None):
        await self.page.goto(f"{server.url}/config/integrations/integration/ws28xx")
        await self.page.get_by_role("button", name="Configure").click()
        if choice:
            await self.choose(choice)
