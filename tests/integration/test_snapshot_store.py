"""Snapshots outlast a restart, stay bounded, and are never dropped while in use."""

import json
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.ws28xx.scenes import store
from tests.integration.home import BLUE, GREEN, RED
from tests.integration.pictures import ON, SHELF, apply, create, halves, recall, shelf, states_of

KEY = "ws28xx.snapshots"
SAMPLE = json.loads((Path(__file__).parents[1] / "formats" / "snapshots_v1.json").read_text())


@pytest.fixture(autouse=True)
async def scenes(hass):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


async def pass_time(hass, **span):
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(**span))
    await hass.async_block_till_done()


async def test_version_1_opens_despite_a_damaged_entry(hass_storage, add_board):
    (token,) = SAMPLE["data"]["held"]
    hass_storage[KEY] = json.loads(json.dumps(SAMPLE))
    hass_storage[KEY]["data"]["snapshots"]["snap-000000000000"] = {"own": 3}
    hass_storage[KEY]["data"]["paints"]["00000000"] = "no painting"
    home = await add_board([shelf()])
    await apply(home, {SHELF: {"state": "on", "snapshot": token}})
    await home.shows([GREEN] * 4 + [BLUE] * 4)


async def test_a_scenes_snapshot_is_saved_within_seconds(hass, hass_storage, add_board):
    home = await add_board([shelf()])
    await halves(home, GREEN, BLUE)
    await pass_time(hass, seconds=5)
    assert KEY not in hass_storage
    await create(home, "kept")
    await pass_time(hass, seconds=5)
    token = home.attributes(SHELF)["snapshot"]
    assert hass_storage[KEY]["data"]["held"] == [token]
    assert token in hass_storage[KEY]["data"]["snapshots"]


async def test_the_store_is_bounded_and_keeps_what_is_in_use(
    hass, hass_storage, add_board, monkeypatch
):
    monkeypatch.setattr(store, "KEEP_SHOWN", 4)
    monkeypatch.setattr(store, "KEEP_HELD", 2)
    home = await add_board([shelf()])
    await halves(home, GREEN, BLUE)
    await create(home, "kept")
    await halves(home, BLUE, RED)
    entities = {SHELF: {"state": "on", "snapshot": states_of(home)[SHELF]["snapshot"]}}
    steps = [{"action": "scene.apply", "data": {"entities": entities}}]
    assert await async_setup_component(hass, "script", {"script": {"old": {"sequence": steps}}})

    for brightness in range(1, 60):
        await home.call(ON, SHELF, brightness=brightness)
        await create(home, "passing")
    await pass_time(hass, seconds=5)
    # In use are two scenes', the script's, and the segments' present ones.
    assert len(hass_storage[KEY]["data"]["snapshots"]) == 5 + 4 + 2

    await recall(home, "kept")
    await home.shows([GREEN] * 4 + [BLUE] * 4)
    await home.call("script.old")
    await home.shows([BLUE] * 4 + [RED] * 4)
