"""A step of brightness, as a remote sends it, scales a strip's parts together."""

import pytest
from homeassistant.setup import async_setup_component

from tests.integration.home import DARK
from tests.integration.pictures import LEFT, LIGHTS, OFF, ON, RIGHT, SHELF, shelf
from tests.support.release import ReleasedBoard


@pytest.fixture
async def home(hass, add_board, request):
    firmware = {"kind": ReleasedBoard} if getattr(request, "param", None) == "release" else {}
    groups = [
        {"platform": "group", "name": name, "entities": members}
        for name, members in (("Room", [SHELF]), ("Parts", [LEFT, RIGHT]), ("All", list(LIGHTS)))
    ]
    assert await async_setup_component(hass, "light", {"light": groups})
    home = await add_board([shelf()], **firmware)
    await set_levels(home, 200, 20)
    return home


async def set_levels(home, left, right):
    await home.call(ON, LEFT, brightness=left, rgb_color=(255, 0, 0))
    await home.call(ON, RIGHT, brightness=right, rgb_color=(0, 0, 255))
    await home.hass.async_block_till_done()


def levels(home):
    return [home.attributes(each)["brightness"] for each in (LEFT, RIGHT)]


@pytest.mark.parametrize("home", ["today", "release"], indirect=True)
async def test_a_step_scales_the_parts_however_the_strip_is_named(home):
    # A group takes the step from the mean of its members: 110 for Parts, and 140 for All.
    for target, step in (
        (SHELF, -100),
        (list(LIGHTS), -100),
        ("light.room", -100),
        ("light.parts", -55),
        ("light.all", -70),
    ):
        await set_levels(home, 200, 20)
        await home.call(ON, target, brightness_step=step)
        assert levels(home) == [100, 10], target
        await home.shows([(100, 0, 0)] * 4 + [(0, 0, 10)] * 4)


async def test_steps_keep_the_order_and_leave_a_dark_segment_dark(home):
    while (before := levels(home))[0] > 30:
        await home.call(ON, SHELF, brightness_step_pct=-10)
        left, right = levels(home)
        assert before[0] > left > right > 0
        assert right <= before[1]
    await home.call(OFF, RIGHT)
    await home.call(ON, list(LIGHTS), brightness_step=100)
    await home.shows([(before[0] + 100, 0, 0)] * 4 + [DARK] * 4)


async def test_with_the_setting_a_brightness_scales_the_parts_too(hass, home):
    await home.call(ON, SHELF, brightness=100)
    assert levels(home) == [100, 100]
    await home.entry.runtime_data.board.edit_settings(
        lambda settings: settings["strips"][0].update(proportional_dimming=True)
    )
    for target in (SHELF, list(LIGHTS), "light.all"):
        await set_levels(home, 200, 20)
        for brightness, expected in ((100, [100, 10]), (1, [1, 1]), (250, [250, 25])):
            await home.call(ON, target, brightness=brightness)
            assert levels(home) == expected, target
    await home.call(OFF, SHELF)
    await home.call(ON, SHELF, brightness=50)
    await home.shows([(50, 0, 0)] * 4 + [(0, 0, 5)] * 4)
    await home.call(ON, RIGHT, brightness=50)
    assert levels(home) == [50, 50]


async def test_a_step_that_a_remote_triggers_and_a_brightness_after_it(hass, home):
    actions = [
        {"action": ON, "target": {"entity_id": SHELF}, "data": {"brightness_step": -100}},
        {"wait_for_trigger": {"trigger": "event", "event_type": "again"}},
        {"action": ON, "target": {"entity_id": SHELF}, "data": {"brightness": 77}},
    ]
    remote = {"triggers": {"trigger": "event", "event_type": "remote"}, "actions": actions}
    assert await async_setup_component(hass, "automation", {"automation": remote})
    hass.bus.async_fire("remote")
    await home.shows([(100, 0, 0)] * 4 + [(0, 0, 10)] * 4)
    await home.board.until(lambda: hass.bus.async_fire("again") or levels(home) == [77, 77])
