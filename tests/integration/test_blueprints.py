"""Each blueprint, run by Home Assistant's automation engine, down to the pixels."""

import shutil
from datetime import timedelta
from itertools import pairwise
from pathlib import Path

import pytest
import yaml
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.integration.home import BLUE, DARK, GREEN, RED
from tests.integration.pictures import LEFT, OFF, ON, RIGHT, SHELF, picture, shelf
from tests.support.board_base import strip

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
LIGHTS = ["light.shelf", "light.desk"]


@pytest.fixture
def hass_config_dir(tmp_path):
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")
    return str(tmp_path)


@pytest.fixture
async def home(add_board):
    plain = {"pixels": 10, "gamma": 1.0, "transition_ms": 0}
    home = await add_board([strip("Shelf", 4, **plain), strip("Desk", 18, **plain)])
    yield home
    await home.call("automation.turn_off", "all")


async def automate(home, blueprint, **inputs):
    use = {"path": f"ws28xx/{blueprint}.yaml", "input": inputs}
    config = {"automation": {"alias": "Test", "use_blueprint": use}}
    assert await async_setup_component(home.hass, "automation", config)
    await home.hass.async_block_till_done()
    assert home.state("automation.test") == "on"


async def ring_alarm(home, **inputs):
    start = dt_util.now().replace(microsecond=0) + timedelta(minutes=10)
    inputs = {"lights": LIGHTS, "days": WEEK, "start": start.strftime("%H:%M:%S"), **inputs}
    await automate(home, "sunrise_alarm", **inputs)
    async_fire_time_changed(home.hass, start + timedelta(seconds=1))


async def test_sunrise_grows_from_faint_red_to_white(home):
    # What the light last showed must not flash up first.
    await home.call("light.turn_on", "light.shelf", effect="Rainbow", brightness=255)
    await home.call("light.turn_off", "light.shelf")
    await home.shows([DARK] * 10, "Shelf")
    before = len(home.board.frames("Shelf"))

    await ring_alarm(home, duration={"seconds": 4}, kelvin=6500)
    await home.board.until(lambda: min(home.board.pixels("Shelf")[0]) > 240)

    lit = [frame.pixels[0] for frame in home.board.frames("Shelf")[before:] if any(frame.pixels[0])]
    assert lit[0][0] < 20
    assert lit[0][2] == 0
    assert any(red > 60 and red > 1.5 * green > 3 * blue for red, green, blue in lit), "amber"
    reds = [red for red, _, _ in lit]
    assert all(later >= earlier - 1 for earlier, later in pairwise(reds))
    assert home.attributes("light.shelf")["color_temp_kelvin"] == 6500


async def test_sunrise_leaves_a_lit_light_alone(home):
    await home.call("light.turn_on", "light.desk", rgb_color=BLUE, brightness=255)
    await ring_alarm(home, duration={"seconds": 1})
    await home.board.until(lambda: home.attributes("light.shelf")["color_temp_kelvin"] == 4000)
    await home.shows([BLUE] * 10, "Desk")


async def test_turning_a_light_off_ends_its_sunrise(home):
    await ring_alarm(home)
    await home.board.until(
        lambda: (
            home.attributes("automation.test").get("current") == 1
            and all(home.attributes(light)["rgb_color"] == (255, 120, 20) for light in LIGHTS)
        )
    )
    await home.call("light.turn_off", "light.desk")
    script = home.hass.data["automation"].get_entity("automation.test").action_script
    await home.board.until(lambda: script.last_action.startswith("delay"))
    # Only once, for a leap in time also ends the wait for any call that is under way.
    async_fire_time_changed(home.hass, dt_util.now() + timedelta(minutes=16))
    await home.board.until(lambda: home.attributes("light.shelf")["color_temp_kelvin"] == 4000)
    await home.hass.async_block_till_done()
    assert home.state("light.desk") == "off"


async def test_no_sunrise_on_a_day_off(home):
    await ring_alarm(home, days=[WEEK[(dt_util.now().weekday() + 3) % 7]], duration={"seconds": 1})
    await home.hass.async_block_till_done()
    assert home.state("light.shelf") == "off"


async def measure(home, value):
    home.hass.states.async_set("sensor.tank", value)
    await home.hass.async_block_till_done()


def bar(length, color=GREEN, background=DARK):
    return [color] * length + [background] * (10 - length)


async def test_progress_bar_follows_the_sensor(home, caplog):
    await automate(
        home, "sensor_progress_bar", sensor="sensor.tank", light="light.shelf", empty=50, full=250
    )
    for value, length in (("110", 3), ("190.0", 7), ("unavailable", 7), ("900", 10), ("-4", 0)):
        await measure(home, value)
        await home.shows(bar(length), "Shelf")
    assert "ERROR" not in caplog.text


async def test_progress_bar_can_count_down_and_wait_for_the_light(home):
    await automate(
        home,
        "sensor_progress_bar",
        sensor="sensor.tank",
        light="light.shelf",
        empty=60,
        full=0,
        color=list(RED),
        background=list(BLUE),
        only_while_on=True,
    )
    await measure(home, "12")
    assert home.state("light.shelf") == "off"
    await home.call("light.turn_on", "light.shelf", brightness=255)
    await home.shows(bar(8, RED, BLUE), "Shelf")


async def test_progress_bar_catches_up_when_the_board_is_back(home):
    await automate(home, "sensor_progress_bar", sensor="sensor.tank", light="light.shelf")
    await measure(home, "20")
    await home.shows(bar(2), "Shelf")
    await home.ask_board("restart")
    await home.becomes("light.shelf", "unavailable")
    await measure(home, "60")
    await home.shows(bar(6), "Shelf")


async def test_alert_shows_and_then_gives_the_lights_back(home):
    await home.call("light.turn_on", "light.shelf", rgb_color=BLUE, brightness=255)
    await automate(
        home,
        "event_alert",
        event=[{"trigger": "event", "event_type": "doorbell"}],
        only_if=[{"condition": "template", "value_template": "{{ trigger.event.data.is_real }}"}],
        lights={"entity_id": LIGHTS},
        color=list(GREEN),
        duration=1,
    )
    home.hass.bus.async_fire("doorbell", {"is_real": False})
    await home.hass.async_block_till_done()
    assert home.attributes("automation.test")["last_triggered"] is None

    home.hass.bus.async_fire("doorbell", {"is_real": True})
    for name, afterwards in (("Shelf", BLUE), ("Desk", DARK)):
        await home.board.until(
            lambda name=name: [GREEN] * 10 in [frame.pixels for frame in home.board.frames(name)]
        )
        await home.shows([afterwards] * 10, name)
    assert [home.state(light) for light in LIGHTS] == ["on", "off"]


async def test_progress_bar_shows_when_it_is_saved_but_not_when_another_is(hass, home):
    async def save(*automations):
        text = yaml.dump({"automation": list(automations)})
        Path(hass.config.path("configuration.yaml")).write_text(text)
        await home.call("automation.reload")
        await hass.async_block_till_done()

    assert await async_setup_component(hass, "automation", {})
    await measure(home, "40")
    inputs = {"sensor": "sensor.tank", "light": SHELF}
    use = {"path": "ws28xx/sensor_progress_bar.yaml", "input": inputs}
    await save(mine := {"id": "bar", "alias": "Bar", "use_blueprint": use})
    assert home.state(SHELF) == "on"
    await home.shows(bar(4), "Shelf")

    await home.call(OFF, SHELF)
    earlier = hass.states.get("automation.bar")
    hass.states.async_remove(earlier.entity_id)
    a_minute_ago = dt_util.utcnow().timestamp() - 60
    hass.states.async_set(earlier.entity_id, "on", earlier.attributes, timestamp=a_minute_ago)
    await save(mine, {"id": "other", "triggers": [], "actions": []})
    assert home.state(SHELF) == "off"


EARLIER_STATES = {
    "colour": [(ON, SHELF, {"effect": "off", "rgb_color": BLUE})],
    "white": [(ON, SHELF, {"effect": "off", "color_temp_kelvin": 5000})],
    "effect in the light's colour": [(ON, SHELF, {"effect": "Scanner"})],
    "effect in a palette": [("ws28xx.set_light", SHELF, {"effect": "Silk", "palette": "Ocean"})],
    "effect in its own colours": [(ON, SHELF, {"effect": "Sunset"})],
    "paint": [("ws28xx.gradient", SHELF, {"colors": [RED, BLUE]})],
    "segments": [(ON, LEFT, {"effect": "Comet"}), (ON, RIGHT, {"brightness": 9})],
    "look": [("ws28xx.save_look", SHELF, {"name": "Mix"}), (ON, SHELF, {"effect": "Mix"})],
    "one segment": [(OFF, SHELF, {}), (ON, RIGHT, {"effect": "Scanner", "brightness": 255})],
    "long fade": [(ON, SHELF, {"effect": "off", "rgb_color": RED, "transition": 600})],
}


@pytest.fixture
async def halves(add_board):
    home = await add_board([shelf()])
    yield home
    await home.call("automation.turn_off", "all")


async def earlier_states(home, *, then):
    for name, calls in EARLIER_STATES.items():
        for ending in then:
            await home.call(ON, SHELF, brightness=255)
            for action, light, data in calls:
                await home.call(action, light, **data)
            if ending == "off":
                await home.call(OFF, SHELF)
            yield name, ending


@pytest.mark.parametrize(("light", "pixels"), [(SHELF, 8), (LEFT, 4)])
async def test_sunrise_from_every_kind_of_state(halves, light, pixels):
    inputs = {"lights": [light], "duration": {"milliseconds": 100}, "kelvin": 6500}
    await automate(halves, "sunrise_alarm", **inputs)
    async for case in earlier_states(halves, then=["off"]):
        await halves.call("automation.trigger", "automation.test")
        assert halves.attributes(light)["effect"] == "off", case
        await halves.shows([(255, 255, 255)] * pixels + [DARK] * (8 - pixels))


async def test_progress_bar_from_every_kind_of_state(halves):
    await automate(halves, "sensor_progress_bar", sensor="sensor.tank", light=SHELF)
    async for case in earlier_states(halves, then=["on", "off"]):
        await measure(halves, "unknown")
        await measure(halves, "75")
        assert halves.attributes(SHELF)["effect"] == "Painted", case
        await halves.shows([GREEN] * 6 + [DARK] * 2)


async def test_alert_from_every_kind_of_state(hass, halves):
    doorbell = [{"trigger": "event", "event_type": "doorbell"}]
    inputs = {"color": list(GREEN), "pattern": "solid", "duration": 0.15}
    await automate(halves, "event_alert", event=doorbell, lights={"entity_id": SHELF}, **inputs)
    async for case in earlier_states(halves, then=["on", "off"]):
        before, first = hass.states.get(SHELF), len(halves.board.frames())
        hass.bus.async_fire("doorbell")
        await halves.board.until(
            lambda first=first: (
                [GREEN] * 8 in [each.pixels for each in halves.board.frames()[first:]]
            )
        )
        await halves.board.until(lambda: GREEN not in halves.board.pixels())
        assert hass.states.get(SHELF) == before, case
        assert case[1] == "on" or await picture(halves) == [DARK] * 8


async def test_staircase_from_every_kind_of_state(hass, halves):
    sensors = {"first_sensor": "binary_sensor.bottom", "last_sensor": "binary_sensor.top"}
    for sensor in sensors.values():
        hass.states.async_set(sensor, "off")
    await automate(halves, "staircase", light=SHELF, wipe_time=0.2, stay_on=0, **sensors)
    async for case in earlier_states(halves, then=["off"]):
        await halves.shows([DARK] * 8)
        hass.states.async_set("binary_sensor.top", "on")
        await halves.board.until(lambda: set(halves.board.pixels()) != {DARK})
        hass.states.async_set("binary_sensor.top", "off")
        await halves.shows([DARK] * 8)
        await hass.async_block_till_done()
        assert halves.state(SHELF) == "off", case


async def test_playlist_from_every_kind_of_state(hass, halves):
    switch = "input_boolean.party"
    hass.states.async_set(switch, "off")
    inputs = {"looks": ["Fire", "Candle"], "duration": {"milliseconds": 100}, "transition": 0}
    await automate(halves, "playlist", light=SHELF, switch=switch, **inputs)
    async for _ in earlier_states(halves, then=["on", "off"]):
        hass.states.async_set(switch, "on")
        await halves.board.until(lambda: halves.attributes(SHELF).get("effect") == "Candle")
        hass.states.async_set(switch, "off")
        await hass.async_block_till_done()
