"""A real browser. With SCREENSHOTS set to a folder, `picture` saves what it shows."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.async_api import async_playwright, expect

from ws28xx_tools.demo.child import free_port
from ws28xx_tools.demo.home_assistant import run_home_assistant

TIMEOUT_MS = 90_000
WINDOW = {"width": 1280, "height": 900}
LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


@pytest.fixture
def config_folder(tmp_path):
    return tmp_path / "home-assistant"


@pytest.fixture
async def server(config_folder):
    async with run_home_assistant(config_folder, free_port()) as server:
        yield server
        assert server.complaints() == []


@pytest.fixture
async def page():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    assert program, "These tests need Chromium. Run scripts/setup"
    expect.set_options(timeout=TIMEOUT_MS)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=program, args=[LOOPBACK_ONLY])
        context = await browser.new_context(
            viewport=WINDOW, locale="en-US", has_touch=True, service_workers="block"
        )
        context.set_default_timeout(TIMEOUT_MS)
        # Home Assistant would fetch these icons from the internet.
        await context.route(re.compile(r"/api/brands/(?!.*/ws28xx/)"), lambda route: route.abort())
        yield await context.new_page()
        await browser.close()


@pytest.fixture
def picture(page):
    async def save(name):
        if folder := os.environ.get("SCREENSHOTS"):
            await page.wait_for_timeout(1000)  # Only for the eye: dialogs fade in.
            await page.screenshot(path=Path(folder, f"{name}.png"))

    return save
