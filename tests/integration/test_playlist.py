"""The playlist blueprint, run by Home Assistant's automation engine."""

from itertools import pairwise

import pytest
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component

from tests.integration.home import BLUE, GREEN, RED, WHITE
from tests.support.board_base import strip

LIGHT = "light.shelf"
LOOKS = {"Red": RED, "1984": GREEN, "Blue": BLUE, "White": WHITE}


@pytest.fixture
async def home(add_board):
    home = await add_board([strip("Shelf", pixels=4, gamma=1.0, transition_ms=0)])
    for name, color in LOOKS.items():
        await home.call("light.turn_on", LIGHT, rgb_color=color)
        await home.call("ws28xx.save_look", LIGHT, name=name)
    await home.call("light.turn_off", LIGHT)
    yield home
    await home.call("automation.turn_off", "all")


async def play(home, **inputs):
    """Give a list that grows by each look that the light shows."""
    usual = {"light": LIGHT, "duration": {"milliseconds": 150}, "transition": 0}
    use = {"path": "ws28xx/playlist.yaml", "input": usual | inputs}
    config = {"automation": {"alias": "Test", "use_blueprint": use}}
    assert await async_setup_component(home.hass, "automation", config)
    played = []

    @callback
    def note(event):
        effect = event.data["new_state"].attributes.get("effect")
        if effect and played[-1:] != [effect]:
            played.append(effect)

    async_track_state_change_event(home.hass, LIGHT, note)
    return played


async def has_ended(home):
    await home.board.until(lambda: not home.attributes("automation.test")["current"])


async def test_it_goes_round_in_order_until_the_light_shows_something_else(home):
    played = await play(home, looks=["red", "Deleted", "1984", "Blue "])
    await home.call("light.turn_on", LIGHT, effect="1984")
    await home.shows([BLUE] * 4)
    await home.board.until(lambda: len(played) >= 7)
    assert played[:7] == ["1984", "Blue", "Red"] * 2 + ["1984"]

    await home.call("light.turn_on", LIGHT, effect="Fire")
    await has_ended(home)
    assert played[-1] == "Fire"


async def test_a_switch_starts_and_stops_a_shuffle_that_leaves_none_out(home):
    home.hass.states.async_set("switch.party", "off")
    played = await play(home, looks=list(LOOKS), shuffle=True, switch="switch.party")
    home.hass.states.async_set("switch.party", "on")
    await home.board.until(lambda: len(played) >= 22)
    for first in range(0, 21, 3):
        assert set(played[first : first + 4]) == set(LOOKS)
    assert len(set(pairwise(played))) > len(LOOKS)

    home.hass.states.async_set("switch.party", "off")
    await has_ended(home)
    assert home.state(LIGHT) == "on"
