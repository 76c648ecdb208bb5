"""Installs the sentences where Assist reads them, and keeps their effect names up to date."""

import asyncio
from functools import partial
from pathlib import Path

from homeassistant.components.homeassistant.const import DATA_EXPOSED_ENTITIES
from homeassistant.components.homeassistant.exposed_entities import async_listen_entity_updates
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, MATCH_ALL, SERVICE_RELOAD
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.event import async_track_state_added_domain
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.start import async_at_started
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN, LOGGER
from .grammar import Vocabulary, render

_HEADER = "# Written by the ws28xx integration, which overwrites it when the effects change.\n"
_CONVERSATION = "conversation"
_REFRESH_DELAY_S = 1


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
    """Rewrite installed sentences whenever an effect or a name may have changed."""
    # Until Home Assistant has started, some names are missing.
    async_at_started(hass, _follow_names)


@callback
def _follow_names(hass: HomeAssistant) -> None:
    debouncer = Debouncer(
        hass, LOGGER, cooldown=_REFRESH_DELAY_S, immediate=True, function=partial(_refresh, hass)
    )

    @callback
    def refresh_soon(*_: object) -> None:
        debouncer.async_schedule_call()

    hass.bus.async_listen(ar.EVENT_AREA_REGISTRY_UPDATED, refresh_soon)
    hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, refresh_soon)
    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, refresh_soon)
    hass.bus.async_listen(fr.EVENT_FLOOR_REGISTRY_UPDATED, refresh_soon)
    async_track_state_added_domain(hass, MATCH_ALL, refresh_soon)
    if DATA_EXPOSED_ENTITIES in hass.data:
        async_listen_entity_updates(hass, _CONVERSATION, refresh_soon)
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
    if await hass.async_add_executor_job(_write, _path(hass), Vocabulary.of(hass)):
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


def _write(path: Path, words: Vocabulary) -> bool:
    """Write the sentences for these words, and return whether that changed the file."""
    text = _HEADER + render(words)
    if path.exists() and path.read_bytes() == text.encode():
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_utf8_file(str(path), text)
    except WriteError as error:
        raise OSError(str(error)) from error
    return True
