"""The wipe action and the staircase blueprint, down to the pixels."""

import pytest
from homeassistant.setup import async_setup_component

from tests.integration.home import DARK, RED, WHITE
from tests.support.board_base import strip

SENSORS = {"first_sensor": "binary_sensor.bottom", "last_sensor": "binary_sensor.top"}


@pytest.fixture
async def home(add_board):
    return await add_board([strip("Stairs", pixels=16)])


def leading_ends(home, since):
    """For the frames in which the two ends differ, which is the brighter, without repeats."""
    ends = [(frame.pixels[0], frame.pixels[-1]) for frame in home.board.frames()[since:]]
    leads = ["first" if first > last else "last" for first, last in ends if first != last]
    return list(dict.fromkeys(leads))


async def test_the_action_wipes_on_and_off(home):
    await home.call("ws28xx.wipe", "light.stairs", color="red", transition=0.6)
    assert home.state("light.stairs") == "on"
    await home.shows([RED] * 16)
    await home.call("ws28xx.wipe", "light.stairs", turn="off", transition=0.6)
    await home.shows([DARK] * 16)
    assert leading_ends(home, 0) == ["first", "last"]


async def test_the_blueprint_follows_whoever_walks(hass, home):
    for sensor in SENSORS.values():
        hass.states.async_set(sensor, "off")
    hass.states.async_set("input_boolean.dark", "off")
    is_dark = {"condition": "state", "entity_id": "input_boolean.dark", "state": "on"}
    inputs = {"light": "light.stairs", "wipe_time": 0.6, "stay_on": 0, "only_if": [is_dark]}
    use = {"path": "ws28xx/staircase.yaml", "input": inputs | SENSORS}
    assert await async_setup_component(hass, "automation", {"automation": {"use_blueprint": use}})
    await hass.async_block_till_done()

    for state in ("on", "off"):
        hass.states.async_set("binary_sensor.top", state)
        await hass.async_block_till_done()
    assert home.state("light.stairs") == "off"

    hass.states.async_set("input_boolean.dark", "on")
    for sensor, leads in (("top", ["last", "first"]), ("bottom", ["first", "last"])):
        since = len(home.board.frames())
        hass.states.async_set(f"binary_sensor.{sensor}", "on")
        await home.shows([WHITE] * 16)
        hass.states.async_set(f"binary_sensor.{sensor}", "off")
        await home.shows([DARK] * 16)
        assert leading_ends(home, since) == leads
