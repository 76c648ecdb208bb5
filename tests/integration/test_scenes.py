"""A scene brings back the same pixels, whatever came between and however its calls arrive."""

import random
import re
from itertools import permutations
from pathlib import Path

import pytest
import yaml
from homeassistant.helpers.state import async_reproduce_state
from homeassistant.setup import async_setup_component

from tests.integration.home import BLUE, GREEN, RED
from tests.integration.pictures import picture
from tests.support.board_base import strip

MANUAL = (Path(__file__).parents[2] / "docs" / "scenes.md").read_text()

SHELF, LEFT, RIGHT = LIGHTS = ("light.shelf", "light.shelf_left", "light.shelf_right")
CONTROLS = [
    pattern.format(light.removeprefix("light."))
    for light in LIGHTS
    for pattern in ("number.{}_effect_speed", "number.{}_effect_intensity", "select.{}_palette")
]
ENTITIES = [*LIGHTS, *CONTROLS]
# Two pixels in the middle belong to no segment.
SEGMENTS = [{"name": "Left", "start": 0, "length": 3}, {"name": "Right", "start": 5, "length": 3}]

ON, OFF = "light.turn_on", "light.turn_off"
STILL_PICTURES = {
    "dark": [(OFF, SHELF, {})],
    "solid": [(ON, SHELF, {"effect": "off", "rgb_color": (201, 17, 99), "brightness": 77})],
    "white": [(ON, SHELF, {"effect": "off", "color_temp_kelvin": 2703, "brightness": 131})],
    "painted": [("ws28xx.gradient", SHELF, {"colors": [RED, GREEN], "brightness": 200})],
    "look": [(ON, SHELF, {"effect": "Flag"})],
    "segment alone": [
        (OFF, SHELF, {}),
        (ON, RIGHT, {"effect": "off", "rgb_color": GREEN, "brightness": 180}),
    ],
    "strip under segments": [
        (ON, SHELF, {"effect": "off", "color_temp_kelvin": 3000, "brightness": 90}),
        (ON, LEFT, {"rgb_color": BLUE, "brightness": 255}),
        (OFF, RIGHT, {}),
    ],
    "look under a segment": [
        (ON, SHELF, {"effect": "Flag"}),
        (ON, LEFT, {"effect": "off", "rgb_color": (9, 200, 200)}),
    ],
}


@pytest.fixture
async def home(hass, add_board):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    home = await add_board([strip("Shelf", transition_ms=0, segments=SEGMENTS)])
    await home.call("ws28xx.gradient", SHELF, colors=[BLUE, RED], brightness=150)
    await home.call("ws28xx.save_look", SHELF, name="Flag")
    await home.call("ws28xx.set_light", SHELF, effect="Comet", color="red", speed=80, intensity=10)
    await home.call("ws28xx.save_look", SHELF, name="Rush")
    return home


def snapshot(home, entity_ids=ENTITIES):
    return {each: (home.state(each), dict(home.attributes(each))) for each in entity_ids}


async def run(home, calls):
    for action, entity_id, data in calls:
        await home.call(action, entity_id, **data)


async def take_scene(home, entity_ids=ENTITIES):
    await home.call("scene.create", scene_id="saved", snapshot_entities=entity_ids)


@pytest.mark.parametrize("name", STILL_PICTURES)
async def test_the_same_pixels_in_every_order_of_calls(hass, home, name):
    await run(home, STILL_PICTURES[name])
    pixels, states = await picture(home), snapshot(home, LIGHTS)
    saved = {entity_id: hass.states.get(entity_id) for entity_id in LIGHTS}
    disturbances = [
        [(ON, SHELF, {"effect": "Rainbow", "brightness": 255})],
        [(OFF, SHELF, {})],
        [(ON, LEFT, {"effect": "Fire"}), (ON, RIGHT, {"effect": "off", "rgb_color": RED})],
    ]
    for order in permutations(LIGHTS):
        for disturbance in disturbances:
            await run(home, disturbance)
            for entity_id in order:
                await async_reproduce_state(hass, saved[entity_id])
            assert snapshot(home, LIGHTS) == states, (order, disturbance)
            await home.shows(pixels)


async def test_twenty_cycles_do_not_drift(home):
    await home.call(ON, SHELF, effect="off", hs_color=(33.3, 77.7), brightness_pct=37)
    await home.call(ON, LEFT, color_temp_kelvin=2222, brightness=3)
    await home.call(ON, RIGHT, xy_color=(0.2, 0.3), brightness=254)
    pixels, states = await picture(home), snapshot(home)
    for _ in range(20):
        await take_scene(home)
        await home.call("ws28xx.set_light", SHELF, effect="Rainbow", brightness=255, speed=3)
        await home.call("scene.turn_on", "scene.saved")
        assert snapshot(home) == states
        await home.shows(pixels)


async def test_an_effect_comes_back_with_its_colour_and_controls(home):
    palette = home.attributes("select.shelf_palette")["options"][4]
    await home.call(
        "ws28xx.set_light", SHELF, effect="Comet", color="#123456", palette=palette, speed=9
    )
    states = snapshot(home)
    await take_scene(home)
    await home.call(ON, SHELF, rgb_color=RED, effect="off", brightness=255)
    await home.call("select.select_option", "select.shelf_palette", option="Default")
    await home.shows([RED] * 8)

    await home.call("scene.turn_on", "scene.saved")
    assert snapshot(home) == states
    first = len(home.board.frames())
    await home.board.until(lambda: len({bytes(f.data) for f in home.board.frames()[first:]}) > 3)


async def test_the_scenes_in_the_manual(home):
    block, steps = re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)
    reading, fireside = yaml.safe_load(block)["scene"]
    await home.call("scene.apply", entities=fireside["entities"])
    assert home.attributes(SHELF)["effect"] == "Fire"
    assert home.state("number.shelf_effect_speed") == "35"
    await home.call("scene.apply", entities=reading["entities"])
    assert home.attributes(SHELF)["color_temp_kelvin"] == 2700
    assert len(set(await picture(home))) == 1

    await home.call(ON, LEFT, effect="Comet")
    before = snapshot(home)
    script = {"script": {"signal": {"sequence": yaml.safe_load(steps)}}}
    assert await async_setup_component(home.hass, "script", script)
    await home.call("script.signal")
    assert snapshot(home) == before


def random_call(chance, palettes, effects):
    light = chance.choice(LIGHTS)
    name = light.removeprefix("light.")
    return chance.choice(
        [
            (OFF, light, {}),
            (ON, light, {}),
            (ON, light, {"brightness": chance.choice((1, 100, 255))}),
            (ON, light, {"rgb_color": chance.choice((RED, BLUE))}),
            (ON, light, {"color_temp_kelvin": chance.choice((2700, 5000))}),
            *((ON, light, {"effect": effect}) for effect in effects),
            ("number.set_value", f"number.{name}_effect_speed", {"value": chance.choice((20, 80))}),
            ("select.select_option", f"select.{name}_palette", {"option": chance.choice(palettes)}),
        ]
    )


async def disturbed_states(home, effects):
    """Yield the states of many a random moment, each after random calls have changed them."""
    chance = random.Random(28)
    palettes = home.attributes("select.shelf_palette")["options"][:3]
    await home.call(ON, SHELF, effect="off")
    for _ in range(40):
        await run(home, [random_call(chance, palettes, effects) for _ in range(4)])
        shuffled = chance.sample(ENTITIES, len(ENTITIES))
        states = [home.hass.states.get(each) for each in shuffled]
        await take_scene(home, shuffled)
        await run(home, [random_call(chance, palettes, effects) for _ in range(3)])
        yield states


def differences(home, states):
    now = snapshot(home)
    return [
        (state, now[state.entity_id])
        for state in states
        if now[state.entity_id] != (state.state, dict(state.attributes))
    ]


async def test_any_state_comes_back_from_any_other(home):
    async for states in disturbed_states(home, ("off", "Comet", "Flag", "Rush")):
        await home.call("scene.turn_on", "scene.saved")
        assert differences(home, states) == []


async def test_any_state_comes_back_one_entity_at_a_time(hass, home):
    async for states in disturbed_states(home, ("off", "Rainbow", "Comet")):
        for state in states:
            await async_reproduce_state(hass, state)
        assert differences(home, states) == []


async def test_a_scene_keeps_a_speed_that_it_shares_with_the_look_that_it_ends(home):
    await home.call("ws28xx.set_light", SHELF, effect="Fire", speed=80)
    await take_scene(home)
    await home.call("ws28xx.set_light", SHELF, effect="Fire", speed=5)
    await home.call(ON, SHELF, effect="Rush")
    await home.call("scene.turn_on", "scene.saved")
    assert home.state("number.shelf_effect_speed") == "80"


async def test_a_scene_without_the_controls_gets_back_those_from_before_the_look(home):
    await home.call("ws28xx.set_light", SHELF, effect="Fire", speed=5)
    await take_scene(home, LIGHTS)
    await home.call(ON, SHELF, effect="Rush")
    await home.call("scene.turn_on", "scene.saved")
    assert home.state("number.shelf_effect_speed") == "5"


async def test_a_look_that_follows_a_scene_in_one_script_keeps_its_own_speed(hass, home):
    await home.call("ws28xx.set_light", SHELF, effect="Fire", speed=5)
    await take_scene(home)
    steps = [
        {"scene": "scene.saved"},
        {"action": ON, "data": {"entity_id": SHELF, "effect": "Rush"}},
    ]
    assert await async_setup_component(hass, "script", {"script": {"both": {"sequence": steps}}})
    await home.call("script.both")
    assert home.attributes(SHELF)["effect"] == "Rush"
    assert home.state("number.shelf_effect_speed") == "80"
