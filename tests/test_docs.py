"""The manual against the code that it describes."""

import re
from pathlib import Path

import pytest
import yaml

from ws28xx_board.hardware.chips import CHIPS
from ws28xx_board.settings import schema
from ws28xx_board.settings.validate import validate

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text())


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [it.name for it in (ROOT / "docs").glob("*.md") if f"docs/{it.name}" not in readme]


def test_the_settings_page_has_every_key_and_an_example_that_is_valid():
    page = (ROOT / "docs" / "settings.md").read_text()
    keys = {*schema.BOARD, *schema.WIFI, *schema.STRIP, *schema.RELAY, *schema.SEGMENT}
    assert {key for key in keys if f"`{key}`" not in page} == {"format"}
    example = yaml.safe_load(re.search(r"(?s)```yaml\n(.*?)```", page)[1])
    settings, warnings = validate(example, "esp32")
    assert (len(settings["strips"]), warnings) == (2, [])


def test_the_chips_page_has_every_chip():
    page = (ROOT / "docs" / "chips.md").read_text()
    assert not [chip for chip in CHIPS if f"`{chip}`" not in page]
