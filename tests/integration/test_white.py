"""An RGBW strip takes all four channels, and keeps them through scenes and looks."""

import pytest
from homeassistant.setup import async_setup_component

from tests.integration.pictures import LEFT, OFF, ON, SHELF, create, recall, shelf
from tests.support.board_base import strip
from tests.support.release import ReleasedBoard

PINK, MINT = (255, 0, 0, 255), (0, 90, 40, 17)


@pytest.fixture
async def home(hass, add_board):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    return await add_board([shelf(chip="sk6812_rgbw"), strip("Desk", 18)])


async def test_all_four_channels_reach_the_chips_and_read_back(home):
    await home.call(ON, SHELF, rgbw_color=PINK, brightness=255)
    await home.shows([PINK] * 8)
    assert home.attributes(SHELF)["rgbw_color"] == PINK
    await home.call(ON, SHELF, rgb_color=(255, 100, 100))
    await home.shows([(155, 0, 0, 100)] * 8)
    assert home.attributes(SHELF)["color_mode"] == "rgb"
    assert "rgbw" not in home.attributes("light.desk")["supported_color_modes"]


async def test_a_scene_and_a_look_keep_the_white(home):
    await home.call(ON, SHELF, rgbw_color=PINK, brightness=255)
    await home.call(ON, LEFT, rgbw_color=MINT)
    await create(home, "saved")
    await home.call("ws28xx.save_look", SHELF, name="Sweets")
    for bring_back in (recall(home, "saved"), home.call(ON, SHELF, effect="Sweets")):
        await home.call(ON, SHELF, color_temp_kelvin=3000)
        await home.call(OFF, SHELF)
        await home.shows([(0, 0, 0, 0)] * 8)
        await bring_back
        await home.shows([MINT] * 4 + [PINK] * 4)


async def test_the_first_firmware_is_offered_no_white(add_board):
    home = await add_board([shelf(chip="sk6812_rgbw")], kind=ReleasedBoard)
    assert "rgbw" not in home.attributes(SHELF)["supported_color_modes"]
    await home.call(ON, SHELF, rgbw_color=PINK)
    assert home.attributes(SHELF)["color_mode"] == "rgb"
