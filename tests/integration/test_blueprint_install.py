"""The blueprints install themselves, and leave a user's changes alone."""

import json
import shutil
from pathlib import Path

import pytest
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.setup import async_setup_component

from custom_components.ws28xx import blueprints
from tests.support.release import released_tree

FORMATS = Path(__file__).parents[1] / "formats"
NAMES = sorted(file.name for file in blueprints.ORIGINALS.glob("*.yaml"))


@pytest.fixture
def folder(hass):
    return Path(hass.config.path("blueprints/automation/ws28xx"))


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Call it to change every original."""

    def release():
        for name in NAMES:
            (tmp_path / name).write_text((blueprints.ORIGINALS / name).read_text() + "# newer\n")
        monkeypatch.setattr(blueprints, "ORIGINALS", tmp_path)

    return release


async def test_they_appear_beside_home_assistants_own(hass):
    assert await async_setup_component(hass, "ws28xx", {})
    listed = await async_get_blueprints(hass).async_get_blueprints()
    assert [listed[f"ws28xx/{name}"].domain for name in NAMES] == ["automation"] * len(NAMES)
    assert "homeassistant/motion_light.yaml" in listed


async def test_a_new_release_renews_only_what_the_user_has_not_touched(hass, folder, next_release):
    await blueprints.install(hass)
    (folder / "event_alert.yaml").write_text("# mine")
    (folder / "sunrise_alarm.yaml").unlink()
    next_release()
    await blueprints.install(hass)
    assert (folder / "event_alert.yaml").read_text() == "# mine"
    assert not (folder / "sunrise_alarm.yaml").exists()
    assert (folder / "sensor_progress_bar.yaml").read_text().endswith("# newer\n")


async def test_copies_from_the_first_release_are_renewed(hass, folder, next_release):
    shutil.copytree(released_tree() / "blueprints/automation/ws28xx", folder)
    next_release()
    await blueprints.install(hass)
    assert all((folder / name).read_text().endswith("# newer\n") for name in NAMES)


async def test_version_1_of_the_record(hass, hass_storage, folder):
    hass_storage["ws28xx.blueprints"] = json.loads((FORMATS / "blueprints_v1.json").read_text())
    await blueprints.install(hass)
    assert sorted(file.name for file in folder.iterdir()) == [
        name for name in NAMES if name != "event_alert.yaml"
    ]


async def test_a_folder_that_cannot_be_written_does_not_stop_the_integration(hass, folder, caplog):
    folder.parent.mkdir(parents=True)
    folder.touch()
    assert await async_setup_component(hass, "ws28xx", {})
    assert "blueprints could not be installed" in caplog.text
