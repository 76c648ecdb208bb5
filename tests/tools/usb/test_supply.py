"""`ws28xx flash` gives a new strip a limit that its supply survives."""

import json
from pathlib import Path

import pytest

from tests.tools.usb.images import files_in, micropython_bin

WIFI = "--ssid", "Home", "--password", "secret-word"


@pytest.fixture
def written(ws28xx):
    """Write an image. Give what was printed, and its first strip's limit."""
    Path("given.bin").write_bytes(micropython_bin())

    def run(*words):
        printed = ws28xx("flash", "--micropython", "given.bin", "--output", "o", *WIFI, *words)
        settings = json.loads(files_in(Path("o").read_bytes())["settings.json"])
        return printed, settings["strips"][0].get("max_current_ma")

    return run


@pytest.mark.parametrize(
    ("chip", "pixels", "supply", "limit_ma", "said"),
    [
        ("ws2812b", 60, None, 500, "2.2 A at 5 V"),  # 60 * (3 * 12 + 1) mA
        ("sk6812_rgbw", 100, "Charger", 1500, "8.1 A at 5 V"),  # 100 * (4 * 20 + 1) mA
        ("ws2815", 300, "2,5 A", 2000, "5.1 A at 12 V"),  # 300 * (15 + 2.1) mA
        ("ws2812b", 60, "unlimited", None, "no current limit"),
        ("ws2812b", 600, None, 700, "cannot feed this strip"),
    ],
)
def test_the_limit_follows_the_supply(written, chip, pixels, supply, limit_ma, said):
    words = "--chip", chip, "--pin", 4, "--pixels", pixels
    printed, limit = written(*words, *(("--supply", supply) if supply else ()))
    assert limit == limit_ma
    assert said in printed


@pytest.mark.parametrize(("typed", "limit_ma"), [([""], 500), (["3000", "3000mA"], 2400)])
def test_it_asks_what_supply_there_is(written, answers, typed, limit_ma):
    answers += ["ws2812b", "4", "60", *typed]
    assert written()[1] == limit_ma


def test_a_settings_file_keeps_its_meaning_unless_told(written):
    Path("home.yaml").write_text("strips: [{name: Shelf, pin: 4, chip: WS2812B, pixels: 300}]")
    assert written("--config", "home.yaml")[1] is None
    assert written("--config", "home.yaml", "--pixels", 200)[1] is None
    assert written("--config", "home.yaml", "--supply", "5A")[1] == 4000


def test_flashing_again_keeps_the_limit_unless_told(chip, flash):
    def limit_after(*words):
        flash(chip, *words)
        return json.loads(files_in(chip.flash)["settings.json"])["strips"][0].get("max_current_ma")

    assert "no strip" in flash(chip, *WIFI, "--supply", "5A", status=1)
    assert limit_after(*WIFI, "--chip", "ws2812b", "--pin", 4, "--pixels", 9) == 500
    assert limit_after("--pixels", 30) == 500
    assert limit_after("--pixels", 600, "--supply", "unlimited") is None
