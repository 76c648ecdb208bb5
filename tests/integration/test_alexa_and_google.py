"""What Alexa and Google Assistant are offered and can do, by Home Assistant's own code for them."""

import pytest
from homeassistant.setup import async_setup_component

from tests.integration.home import BLUE
from tests.support.board_base import strip


@pytest.fixture
async def home(hass, add_board):
    assert await async_setup_component(hass, "homeassistant", {})
    return await add_board([strip("Shelf", pixels=2, gamma=1.0, transition_ms=0)])


async def shows_warm_white(home):
    def is_warm():
        red, green, blue = home.board.pixels()[0]
        return red > green > blue > 0

    await home.board.until(is_warm)
    assert home.attributes("light.shelf")["color_temp_kelvin"] == 2700


async def test_alexa(hass, home, hass_client):
    assert await async_setup_component(hass, "alexa", {"alexa": {"smart_home": {}}})
    client = await hass_client()

    async def send(namespace, name, **payload):
        header = {"namespace": f"Alexa.{namespace}", "name": name, "payloadVersion": "3"}
        directive = {"header": {**header, "messageId": "1"}, "payload": payload}
        if namespace != "Discovery":
            directive["endpoint"] = {"endpointId": "light#shelf", "scope": {}}
        response = await client.post("/api/alexa/smart_home", json={"directive": directive})
        event = (await response.json())["event"]
        assert event["header"]["name"] != "ErrorResponse", event
        return event["payload"]

    endpoints = (await send("Discovery", "Discover"))["endpoints"]
    shelf = next(each for each in endpoints if each["endpointId"] == "light#shelf")
    assert shelf["friendlyName"] == "Shelf"
    assert {each["interface"] for each in shelf["capabilities"]} >= {
        "Alexa.PowerController",
        "Alexa.BrightnessController",
        "Alexa.ColorController",
        "Alexa.ColorTemperatureController",
    }

    await send("ColorController", "SetColor", color={"hue": 240, "saturation": 1, "brightness": 1})
    await home.shows([BLUE] * 2)
    await send("BrightnessController", "SetBrightness", brightness=20)
    await home.shows([(0, 0, 51)] * 2)
    await send("ColorTemperatureController", "SetColorTemperature", colorTemperatureInKelvin=2700)
    await shows_warm_white(home)


async def test_google_assistant(hass, home, hass_client):
    config = {"google_assistant": {"project_id": "test"}}
    assert await async_setup_component(hass, "google_assistant", config)
    client = await hass_client()

    async def send(name, **payload):
        request = {"intent": f"action.devices.{name}", "payload": payload}
        response = await client.post(
            "/api/google_assistant", json={"requestId": "1", "inputs": [request]}
        )
        return (await response.json())["payload"]

    async def execute(command, **params):
        execution = {"command": f"action.devices.commands.{command}", "params": params}
        commands = [{"devices": [{"id": "light.shelf"}], "execution": [execution]}]
        answer = await send("EXECUTE", commands=commands)
        assert answer["commands"][0]["status"] in ("SUCCESS", "PENDING"), answer

    shelf = next(each for each in (await send("SYNC"))["devices"] if each["id"] == "light.shelf")
    traits = {trait.removeprefix("action.devices.traits.") for trait in shelf["traits"]}
    assert traits >= {"OnOff", "Brightness", "ColorSetting", "Modes"}
    assert shelf["attributes"]["colorModel"] == "hsv"
    assert shelf["attributes"]["colorTemperatureRange"] == {
        "temperatureMinK": 2000,
        "temperatureMaxK": 6500,
    }

    await execute("ColorAbsolute", color={"spectrumHSV": {"hue": 240, "saturation": 1, "value": 1}})
    await home.shows([BLUE] * 2)
    await execute("BrightnessAbsolute", brightness=20)
    await home.shows([(0, 0, 51)] * 2)
    await execute("ColorAbsolute", color={"temperature": 2700})
    await shows_warm_white(home)
    await execute("SetModes", updateModeSettings={"effect": "Candle"})
    await home.board.until(lambda: home.attributes("light.shelf")["effect"] == "Candle")
