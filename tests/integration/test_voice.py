"""From a sentence, through Home Assistant's own conversation agent, to the pixels."""

import random
import re
from pathlib import Path

import pytest
from hassil import Intents, sample_expression
from home_assistant_intents import get_intents
from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr
from homeassistant.helpers import intent, llm
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.ws28xx.voice.grammar import is_taken
from tests.integration.home import BLUE, DARK, GREEN, RED, WHITE
from tests.support.board_base import strip

PLAIN = {"pixels": 4, "gamma": 1.0, "transition_ms": 0}
STRIPS = [
    strip("Shelf", 4, **PLAIN),
    strip("Desk", 18, **PLAIN),
    strip("Stairs", 19, **PLAIN, segments=[{"name": "Top", "start": 0, "length": 2}]),
]
MANUAL = (Path(__file__).parents[2] / "docs" / "voice.md").read_text()
TOOL = "ws28xx__Ws28xxSetEffect"


@pytest.fixture
def hass_config_dir(hass_tmp_config_dir):
    Path(hass_tmp_config_dir, "configuration.yaml").touch()
    return hass_tmp_config_dir


@pytest.fixture
async def home(hass, add_board):
    """The shelf and the desk are in the study, which is upstairs. The stairs are in the hall."""
    for domain in ("homeassistant", "conversation", "llm"):
        assert await async_setup_component(hass, domain, {})
    home = await add_board(STRIPS)
    upstairs = fr.async_get(hass).async_create("Upstairs")
    ar.async_get(hass).async_create("Study", floor_id=upstairs.floor_id)
    ar.async_get(hass).async_create("Hall")
    for name, area_id in (("shelf", "study"), ("desk", "study"), ("stairs", "hall")):
        dr.async_get(hass).async_update_device(device_of(hass, f"light.{name}"), area_id=area_id)
    assert not (await home.options("voice", {"sentences": True})).get("errors")
    return home


def device_of(hass, entity_id):
    return er.async_get(hass).async_get(entity_id).device_id


def sentences_file(hass):
    return Path(hass.config.path("custom_sentences/en/ws28xx.yaml"))


async def say(home, text, **speaker):
    result = await conversation.async_converse(home.hass, text, None, Context(), **speaker)
    await home.hass.async_block_till_done()
    return result.response


async def do(home, text, **speaker):
    """Say something that must be obeyed, and give the answer."""
    response = await say(home, text, **speaker)
    assert response.error_code is None, (text, speech(response))
    return speech(response)


def speech(response):
    return response.speech["plain"]["speech"]


def effects(home):
    names = ("shelf", "desk", "stairs")
    return [home.attributes(f"light.{name}").get("effect") for name in names]


async def save_look(home, name, colors=(RED, GREEN, BLUE, WHITE)):
    await home.call("ws28xx.set_pixels", "light.desk", colors=[list(each) for each in colors])
    await home.call("ws28xx.save_look", "light.desk", name=name)
    await home.call("light.turn_on", "light.desk", effect="off")
    await home.call("light.turn_off", "light.desk")


async def assist_learns(home, name):
    def is_listed():
        return dump({"effect": name}) in sentences_file(home.hass).read_text()

    await home.board.until(is_listed)
    await home.hass.async_block_till_done()


def is_warm(pixel):
    red, green, blue = pixel
    return red > green > blue > 0


@pytest.mark.parametrize(
    ("target", "moved"), [("the shelf", ["Shelf"]), ("the study lights", ["Shelf", "Desk"])]
)
async def test_everyday_commands_reach_the_pixels(home, target, moved):
    async def all_show(color):
        for name in moved:
            await home.shows([color] * 4, name)

    await do(home, f"turn on {target}")
    await home.board.until(lambda: all(DARK not in home.board.pixels(name) for name in moved))
    await do(home, f"set {target} to red")
    await do(home, f"set {target} to 100%")
    await all_show(RED)
    await do(home, f"set {target} to 20%")
    await all_show((51, 0, 0))
    await do(home, f"set {target} to warm white")
    await home.board.until(lambda: all(is_warm(home.board.pixels(name)[0]) for name in moved))
    await home.board.until(lambda: home.attributes("light.shelf")["color_temp_kelvin"] == 2700)
    await do(home, f"make {target} cool white")
    await home.board.until(lambda: home.attributes("light.shelf")["color_temp_kelvin"] == 4000)
    for name in {"Shelf", "Desk", "Stairs"} - set(moved):
        assert home.board.pixels(name) == [DARK] * 4
    await do(home, f"turn off {target}")
    await all_show(DARK)


async def test_warm_white_needs_no_sentences_in_assists_own_words(home):
    await home.options("voice", {"sentences": False})
    await do(home, "set the shelf color temperature to warm white")
    await home.board.until(lambda: is_warm(home.board.pixels("Shelf")[0]))


async def test_an_effect_by_name_moves_the_pixels(home):
    assert await do(home, "Set the shelf to candle.") == "Candle on Shelf"
    assert effects(home) == ["Candle", None, None]
    await home.board.until(
        lambda: len({tuple(frame.pixels) for frame in home.board.frames("Shelf")}) > 5
    )
    assert home.board.pixels("Desk") == [DARK] * 4


async def test_each_way_of_saying_it(home):
    in_the_study = {"device_id": device_of(home.hass, "light.desk")}
    for text, expected in (
        ("change my shelf to the fire effect", ["Fire", None, None]),
        ("please set the shelf effect to COMET", ["Comet", None, None]),
        ("play rainbow on the shelf", ["Rainbow", None, None]),
        ("set the study to fire", ["Fire", "Fire", None]),
        ("set the study lights to candle", ["Candle", "Candle", None]),
        ("switch the lights in the hall to comet", [None, None, "Comet"]),
        ("start the breathe effect in the study", ["Breathe", "Breathe", None]),
        ("set the upstairs lights to fire", ["Fire", "Fire", None]),
        ("set the lights to rainbow", ["Rainbow", "Rainbow", None]),
    ):
        await home.call("light.turn_off", "all")
        await do(home, text, **in_the_study)
        assert effects(home) == expected, text


async def test_every_sentence_in_the_manual_is_obeyed(hass, home):
    await save_look(home, "Movie night")
    await assist_learns(home, "Movie night")
    (own_words,) = re.findall(r"(?s)\n\n```\n(.*?)\n```", MANUAL)
    table = re.search(r"(?s)\| Say \|.*?\n\n", MANUAL)[0]
    cells = [row.split(" | ")[0].removeprefix("| ") for row in table.strip().splitlines()[2:]]
    said = [*re.split(r"\n| {2,}", own_words), *", ".join(cells).split(", "), "turn on stairs top"]
    assert len(said) > 15
    for sentence in said:
        await do(home, sentence, device_id=device_of(hass, "light.desk"))

    (custom,) = re.findall(r"(?s)```yaml\n(.*?)```", MANUAL)
    sentences_file(hass).with_name("mine.yaml").write_text(custom)
    await home.call("conversation.reload")
    assert await do(home, "light the fire") == "Fire on Shelf"


async def test_stopping_an_effect_turns_no_light_on(home):
    in_the_study = {"device_id": device_of(home.hass, "light.desk")}
    for text in (
        "stop the effect on the shelf",
        "stop the effects in the study",
        "stop the effect",
    ):
        await home.call("light.turn_on", "light.shelf", rgb_color=BLUE, brightness=255)
        await do(home, "set the shelf to rainbow")
        assert await do(home, text, **in_the_study) == "Effect stopped"
        await home.shows([BLUE] * 4, "Shelf")
        assert home.state("light.desk") == "off"


async def test_an_area_runs_one_effect_along_a_strip_with_segments(home):
    assert await do(home, "set the hall to comet") == "Comet on Stairs"
    assert effects(home) == [None, None, "Comet"]
    await do(home, "set stairs top to fire")
    assert home.attributes("light.stairs_top")["effect"] == "Fire"


@pytest.mark.parametrize(
    ("name", "said"),
    [("Movie night", "movie night"), ("Zoë's (new) {look}|2 🎉", "zoë's new look 2")],
)
async def test_a_look_is_understood_as_soon_as_it_is_saved(home, name, said):
    assert (await say(home, f"set the shelf to {said}")).error_code is not None
    await save_look(home, name)
    await assist_learns(home, name)
    await do(home, f"set the shelf to {said}")
    await home.shows([RED, GREEN, BLUE, WHITE], "Shelf")


async def test_a_look_is_learnt_while_the_configuration_is_broken(home):
    await do(home, "set the shelf to fire")
    Path(home.hass.config.path("configuration.yaml")).write_text("half: [edited")
    await save_look(home, "Movie night")
    await assist_learns(home, "Movie night")
    assert await do(home, "set the shelf to movie night") == "Movie night on Shelf"


async def test_a_look_named_as_a_colour_leaves_the_colour_to_assist(home):
    await save_look(home, "Red")
    await assist_learns(home, "Red")
    await do(home, "set the shelf to red")
    await home.shows([RED] * 4, "Shelf")
    await do(home, "set the shelf to the red look")
    await home.shows([RED, GREEN, BLUE, WHITE], "Shelf")


def test_no_look_can_take_a_value_that_assist_knows():
    lists = Intents.from_dict(get_intents("en")).slot_lists
    words = [
        text
        for name in ("color", "color_temperature_names", "brightness_level")
        for value in lists[name].values
        for text in sample_expression(value.text_in)
    ]
    assert "warm white" in words
    assert [word for word in (*words, "50%", "2700 K") if not is_taken(word)] == []
    assert not is_taken("Candle")


async def test_the_sentences_change_nothing_that_assist_understood(hass, home):
    assert await async_setup_component(hass, "fan", {})
    hass.states.async_set("fan.blower", "on", {"friendly_name": "Blower"})
    async_mock_service(hass, "fan", "turn_on")

    async def answers():
        said = []
        for text in (
            "set the shelf color temperature to warm white",
            "set the study lights to red",
            "turn the study lights to blue",
            "switch the lights in the hall to daylight",
            "change the desk to 40 percent",
            "turn off the lights upstairs",
            "set the shelf to max",
            "set the toaster to green",
            "start a timer for 5 minutes",
            "play some jazz on the radio",
            "stop the music",
            "set the shelf to candle light",
            "set the shelf color temperature to candle light",
            "add a candle for the shelf to my shopping list",
            "play ocean sounds in the study",
            "turn on the television in the study",
            "set the fan speed in the study to 50%",
            "set the speed of the blower to 50",
            "set the blower speed to max",
            "change blower speed to 20 percent",
            "flip on the shelf",
        ):
            await home.call("light.turn_off", "all")
            said.append((text, speech(await say(home, text)), effects(home)))
        return said

    with_sentences = await answers()
    await home.options("voice", {"sentences": False})
    assert [each for each in await answers() if each not in with_sentences] == []


async def test_only_exposed_lights_answer(home):
    async_expose_entity(home.hass, "conversation", "light.shelf", False)
    await home.hass.async_block_till_done()
    response = await say(home, "set the shelf to candle")
    assert response.error_code == "no_valid_targets"
    assert await do(home, "set the study to fire") == "Fire on Desk"
    assert effects(home) == [None, "Fire", None]


async def test_failures_are_explained(home):
    response = await say(home, "set the shelf effect to mumbling")
    assert speech(response) == "Shelf has no effect called mumbling"
    assert response.error_code == "failed_to_handle"
    await home.hass.async_add_executor_job(home.board.power_off)
    await home.becomes("light.shelf", "unavailable")
    assert speech(await say(home, "set the shelf to fire")) == "Shelf did not answer"


async def test_the_sentences_go_when_they_are_switched_off(home):
    await home.options("voice", {"sentences": False})
    await save_look(home, "Movie night")
    assert (await say(home, "set the shelf to candle")).error_code is not None
    assert not sentences_file(home.hass).exists()


async def test_the_sentences_go_with_the_last_board(home):
    assert sentences_file(home.hass).exists()
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.hass.async_block_till_done()
    assert not sentences_file(home.hass).exists()


def _shelf(effect, **more):
    return {"effect": effect, **more}


RAINBOW, CANDLE, FIRE = _shelf("Rainbow"), _shelf("Candle"), _shelf("Fire")
# Model-written. Each is said in the study while the shelf is off, and gives these attributes.
FROM_OFF = {
    "turn on rainbow on the shelf": RAINBOW,
    "turn on the shelf with the rainbow effect": RAINBOW,
    "rainbow on the shelf": RAINBOW,
    "make the shelf rainbow": RAINBOW,
    "make the shelf a rainbow": RAINBOW,
    "shelf rainbow": RAINBOW,
    "turn the shelf rainbow": RAINBOW,
    "turn the rainbow on on the shelf": RAINBOW,
    "can I get a rainbow on the shelf?": RAINBOW,
    "give me a rainbow in the study": RAINBOW,
    "turn on the rainbow lights": RAINBOW,
    "turn on the lights with the rainbow effect": RAINBOW,
    "I want the candle effect on the shelf": CANDLE,
    "could you put the shelf in candle mode please": CANDLE,
    "put candle on the shelf": CANDLE,
    "make the shelf look like a candle": CANDLE,
    "switch the shelf light to candle": CANDLE,
    "turn on the shelf and set it to candle": CANDLE,
    "turn on candle mode": CANDLE,
    "activate fire on the shelf": FIRE,
    "turn the shelf into a fire": FIRE,
    "let's have a fire on the shelf": FIRE,
    "turn on the fire effect in the study": FIRE,
    "switch to fire on the shelf": FIRE,
    "change the effect of the shelf to fire": FIRE,
    "turn on the study lights to fire": FIRE,
    "set the shelf to color loop": _shelf("Colorloop"),
    "turn on fairy lights on the shelf": _shelf("Fairy"),
    "show me fireworks": _shelf("Fireworks"),
    "start the television effect": _shelf("Television"),
    "set the shelf to candle at 20%": _shelf("Candle", brightness=51),
    "turn on rainbow on the shelf at fifty percent": _shelf("Rainbow", brightness=128),
    "make the shelf breathe blue": _shelf("Breathe", rgb_color=BLUE),
    "play a red comet on the shelf": _shelf("Comet", rgb_color=RED),
    "set the shelf to a slow rainbow": _shelf("Rainbow", speed="30"),
    "set the shelf to twinkle with the ocean palette": _shelf("Twinkle", palette="Ocean"),
    "run chase in christmas colours on the shelf": _shelf("Chase", palette="Christmas"),
    "turn on the shelf with the sunset palette": _shelf("Silk", palette="Sunset"),
    "set the shelf to halloween": _shelf("Silk", palette="Halloween"),
    "turn on party mode on the shelf": _shelf("Silk", palette="Party"),
}
# These while it plays Comet at speed 50.
FROM_COMET = {
    "set the shelf palette to ocean": _shelf("Comet", palette="Ocean"),
    "use the fire palette on the shelf": _shelf("Comet", palette="Fire"),
    "give the shelf autumn colors": _shelf("Comet", palette="Autumn"),
    "change the palette to neon": _shelf("Comet", palette="Neon"),
    "change the shelf colours to pastel": _shelf("Comet", palette="Pastel"),
    "faster": _shelf("Comet", speed="65"),
    "make the shelf faster": _shelf("Comet", speed="65"),
    "speed up the shelf": _shelf("Comet", speed="65"),
    "speed the comet up": _shelf("Comet", speed="65"),
    "increase the speed of the shelf": _shelf("Comet", speed="65"),
    "a bit slower please": _shelf("Comet", speed="35"),
    "slow it down": _shelf("Comet", speed="35"),
    "slow down the study lights": _shelf("Comet", speed="35"),
    "make the effect on the shelf go slower": _shelf("Comet", speed="35"),
    "set the shelf speed to 80": _shelf("Comet", speed="80"),
    "set the speed of the shelf to very slow": _shelf("Comet", speed="15"),
    "set the shelf intensity to 10 percent": _shelf("Comet", intensity="10"),
    "stop the comet": _shelf("off"),
    "turn off the comet on the shelf": _shelf("off"),
    "turn the effect off on the shelf": _shelf("off"),
}


def shown(home, name="shelf"):
    return {
        **home.attributes(f"light.{name}"),
        "speed": home.state(f"number.{name}_effect_speed"),
        "intensity": home.state(f"number.{name}_effect_intensity"),
        "palette": home.state(f"select.{name}_palette"),
    }


async def test_sixty_ways_to_ask(home):
    speaker = {"device_id": device_of(home.hass, "light.desk")}
    plain = {"color": "white", "brightness": 255, "speed": 50, "palette": "Default"}
    missed = []
    for text, expected in (FROM_OFF | FROM_COMET).items():
        effect = "Comet" if text in FROM_COMET else "off"
        await home.call("ws28xx.set_light", "light.shelf", effect=effect, **plain)
        await home.call("light.turn_off", "light.desk" if text in FROM_COMET else "all")
        response = await say(home, text, **speaker)
        if response.error_code or not expected.items() <= shown(home).items():
            missed.append((text, speech(response)))
        assert home.state("light.stairs") == "off", text
        assert text in FROM_OFF or home.state("light.desk") == "off", text
    assert missed == []


async def test_no_success_is_reported_without_the_effect(home):
    """Assist's fuzzy matcher skips words that it does not know."""
    chance = random.Random(12)
    verbs = ("turn on", "switch on", "flip on", "power on", "set", "make", "turn", "activate", "")
    links = ("", "on", "in", "with", "for", "at", "to", "as", "all", "like", "over", "doing")
    effects = ("rainbow", "the rainbow", "a nice rainbow", "rainbow mode", "that rainbow thing")
    targets = ("the shelf", "shelf", "my shelf lights", "the study lights", "the lights")
    endings = ("", "", "", "on", "now", "please", "at 50%", "in the study")
    speaker = {"device_id": device_of(home.hass, "light.desk")}
    dropped = []
    for _ in range(150):
        first, second = chance.sample([chance.choice(effects), chance.choice(targets)], 2)
        words = (chance.choice(verbs), first, chance.choice(links), second, chance.choice(endings))
        text = " ".join(filter(None, words))
        response = await say(home, text, **speaker)
        if response.error_code:
            assert home.state("light.shelf") == "off", text
            continue
        if shown(home)["effect"] != "Rainbow":
            dropped.append((text, speech(response)))
        await home.call("light.turn_on", "light.shelf", effect="off")
        await home.call("light.turn_off", "light.shelf")
    assert dropped == []


async def test_a_device_named_like_an_effect_keeps_its_sentences(hass, home):
    await do(home, "turn on the fire in the study")
    er.async_get(hass).async_update_entity("light.desk", name="Fire pit")
    await home.board.until(lambda: "(fire) <ws28xx_kind>" in sentences_file(hass).read_text())
    await home.call("light.turn_on", "light.desk", effect="off")
    await home.call("light.turn_off", "all")
    await do(home, "turn on the fire pit lights")
    await say(home, "turn on the television in the study")
    assert effects(home) == [None, "off", None]
    assert await do(home, "turn on fire on the shelf") == "Fire on Shelf"


async def test_faster_reaches_each_effect_of_a_strip_and_lights_nothing(home):
    await do(home, "set the stairs to rainbow")
    assert await do(home, "make the stairs faster") == "Faster on Stairs"
    assert (shown(home, "stairs")["effect"], shown(home, "stairs")["speed"]) == ("Rainbow", "65")
    await home.call("ws28xx.set_light", "light.stairs_top", effect="Fire", speed=90)
    await do(home, "faster")
    assert [shown(home, name)["speed"] for name in ("stairs", "stairs_top")] == ["80", "100"]
    assert speech(await say(home, "speed up stairs top")) == "Top can go no faster"
    await home.call("light.turn_off", "light.stairs_top")
    await do(home, "slow down the stairs")
    assert home.state("light.stairs_top") == "off"


async def test_what_cannot_be_done_is_refused(home):
    for text, answer in (
        ("make the shelf faster", "Shelf has no effect playing"),
        ("slow down the study", "No light there has an effect playing"),
        ("set the shelf palette to plaid", "Shelf has no palette called plaid"),
        ("turn on the shelf with the disco effect", "Shelf has no effect called disco"),
        ("stop the rainbow", "Rainbow is not playing there"),
        (
            "turn on the shelf at sunset",
            "Sorry, I didn't understand all of that. Try: make Shelf Sunset",
        ),
    ):
        response = await say(home, text)
        assert (speech(response), bool(response.error_code)) == (answer, True)
    assert effects(home) == [None, None, None]


async def assist_api(hass):
    context = llm.LLMContext(
        platform="test", context=Context(), language="en", assistant="conversation", device_id=None
    )
    return await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)


async def test_a_language_model_is_told_the_names_and_can_start_a_look(home, caplog):
    await save_look(home, "Movie night")
    await assist_learns(home, "Movie night")
    api = await assist_api(home.hass)
    assert '"Candle"' in api.api_prompt
    assert '"Movie night"' in api.api_prompt
    await api.async_call_tool(llm.ToolInput(TOOL, {"name": "Shelf", "effect": "movie-night"}))
    await home.shows([RED, GREEN, BLUE, WHITE], "Shelf")
    assert "Detected that custom integration" not in caplog.text


async def test_a_language_model_cannot_reach_a_light_that_is_not_exposed(home):
    async_expose_entity(home.hass, "conversation", "light.shelf", False)
    api = await assist_api(home.hass)
    with pytest.raises(intent.MatchFailedError, match="exposed"):
        await api.async_call_tool(llm.ToolInput(TOOL, {"name": "Shelf", "effect": "Fire"}))
    with pytest.raises(intent.IntentHandleError, match="name of a light"):
        await api.async_call_tool(llm.ToolInput(TOOL, {"effect": "Fire"}))
    assert effects(home) == [None, None, None]

    for entity_id in home.hass.states.async_entity_ids("light"):
        async_expose_entity(home.hass, "conversation", entity_id, False)
    assert TOOL not in {tool.name for tool in (await assist_api(home.hass)).tools}
