"""Installs the sentences where Assist reads them, and keeps their effect names up to date."""

import asyncio
import re
from functools import partial
from pathlib import Path

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, SERVICE_RELOAD
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.singleton import singleton
from homeassistant.util.color import COLORS
from homeassistant.util.file import WriteError, write_utf8_file
from homeassistant.util.yaml import dump, load_yaml_dict

from ..const import DOMAIN, LOGGER
from .effects import INTENT_SET_EFFECT, effects_by_light, spoken

_TEMPLATE = Path(__file__).with_name("en.yaml")
_HEADER = "# Written by the ws28xx integration, which overwrites it when the effects change.\n"
_CONVERSATION = "conversation"
_REFRESH_DELAY_S = 1

# What Assist already understands after "set the lamp to", besides the colours.
_BUILT_IN_VALUES = re.compile(
    r"on|off|(warm|cold|cool) white|(candle|day) ?light|(max|min)(imum)?|highest|lowest"
    r"|\d+ ?(k|kelvin|percent)?"
)


async def is_installed(hass: HomeAssistant) -> bool:
    """Return whether Assist has the sentences."""
    return await hass.async_add_executor_job(_path(hass).exists)


async def install(hass: HomeAssistant) -> None:
    """Give Assist the sentences. Raise OSError if they cannot be written."""
    async with _lock(hass):
        await _update(hass)


async def remove(hass: HomeAssistant) -> None:
    """Take the sentences away again."""
    async with _lock(hass):
        if await is_installed(hass):
            await hass.async_add_executor_job(_path(hass).unlink)
            await _reload_assist(hass)


@callback
def keep_up_to_date(hass: HomeAssistant) -> None:
    """Rewrite installed sentences now, and whenever a light's effects may have changed."""
    debouncer = Debouncer(
        hass, LOGGER, cooldown=_REFRESH_DELAY_S, immediate=True, function=partial(_refresh, hass)
    )

    @callback
    def is_about_effects(event: er.EventEntityRegistryUpdatedData) -> bool:
        return event["entity_id"].startswith("light.") and (
            event["action"] != "update" or "capabilities" in event["changes"]
        )

    hass.bus.async_listen(
        er.EVENT_ENTITY_REGISTRY_UPDATED,
        callback(lambda _: debouncer.async_schedule_call()),
        is_about_effects,
    )
    hass.bus.async_listen_once(
        EVENT_HOMEASSISTANT_STOP, callback(lambda _: debouncer.async_shutdown())
    )
    debouncer.async_schedule_call()


def _path(hass: HomeAssistant) -> Path:
    return Path(hass.config.path("custom_sentences", "en", f"{DOMAIN}.yaml"))


@singleton(f"{DOMAIN}_sentences_lock")
def _lock(hass: HomeAssistant) -> asyncio.Lock:
    """Keep a refresh from bringing back a file that is being removed."""
    return asyncio.Lock()


async def _refresh(hass: HomeAssistant) -> None:
    async with _lock(hass):
        try:
            if await is_installed(hass):
                await _update(hass)
        except OSError as error:
            LOGGER.warning("Assist cannot learn the new effects: %s", error)


async def _update(hass: HomeAssistant) -> None:
    effects = {effect for names in effects_by_light(hass).values() for effect in names}
    if await hass.async_add_executor_job(_write, _path(hass), sorted(effects)):
        await _reload_assist(hass)


async def _reload_assist(hass: HomeAssistant) -> None:
    if not hass.services.has_service(_CONVERSATION, SERVICE_RELOAD):
        return
    reload = partial(hass.services.async_call, _CONVERSATION, SERVICE_RELOAD, blocking=True)
    try:
        await reload()
    except HomeAssistantError:
        # Reloading every language reads configuration.yaml too, which may be half edited.
        await reload({"language": hass.config.language})


def _write(path: Path, effects: list[str]) -> bool:
    """Write the sentences for these effects, and return whether that changed the file."""
    sentences = load_yaml_dict(_TEMPLATE)
    templates = sentences.pop("for_each_effect")
    sentences["intents"][INTENT_SET_EFFECT]["data"] += [
        {
            **template,
            "expansion_rules": {"ws28xx_effect": _ways_to_say(effect)},
            "slots": {"effect": effect},
        }
        for effect in effects
        if spoken(effect)
        for template in templates
    ]
    text = _HEADER + dump(sentences)
    if path.exists() and path.read_bytes() == text.encode():
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_utf8_file(str(path), text)
    except WriteError as error:
        raise OSError(str(error)) from error
    return True


def _is_taken(effect: str) -> bool:
    words = spoken(effect)
    return words.replace(" ", "") in COLORS or _BUILT_IN_VALUES.fullmatch(words) is not None


def _ways_to_say(effect: str) -> str:
    """Return a sentence template for a name. One that means something else needs "look" too."""
    words = spoken(effect)
    # Speech to text may join words, and may keep an apostrophe or a hyphen.
    with_marks = " ".join(re.findall(r"[^\W_]+(?:['’-][^\W_]+)*", effect.lower()))
    forms = "|".join(sorted({words, words.replace(" ", ""), with_marks.replace("’", "'")}))
    kind = "<ws28xx_kind>" if _is_taken(effect) else "[<ws28xx_kind>]"
    return f"[the] ({forms}) {kind}"
