"""Adaptive Lighting is told of what it cannot see. Its action is played by a stand-in."""

import pytest

from tests.integration.home import RED
from tests.integration.pictures import LIGHTS, OFF, ON, RIGHT, SHELF, shelf


@pytest.fixture
async def home(hass, add_board):
    home = await add_board([shelf()])
    home.marks = []

    async def set_manual_control(call):
        if call.data["lights"] != [SHELF]:
            raise ValueError("No switch holds this light")
        home.marks.append(home.state(SHELF))

    hass.services.async_register("adaptive_lighting", "set_manual_control", set_manual_control)
    return home


async def test_effects_paint_and_our_own_colours_are_marked_before_the_light_is_on(home):
    for action, data in (
        (ON, {"effect": "Fire"}),
        ("ws28xx.gradient", {"colors": ["red", "blue"]}),
        ("ws28xx.set_light", {"effect": "off", "color": "red"}),
    ):
        await home.call(action, SHELF, **data)
        await home.call(OFF, SHELF)
        assert home.marks == ["off"], action
        home.marks.clear()


async def test_a_plain_room_is_not_marked_and_a_dark_segment_is(home):
    for light in reversed(LIGHTS):
        await home.call(ON, light, rgb_color=RED)
    assert home.marks == []
    await home.call(OFF, RIGHT)
    await home.board.until(lambda: home.marks == ["on"])
