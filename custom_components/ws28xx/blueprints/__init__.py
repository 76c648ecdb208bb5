"""Puts the blueprints of this folder where Home Assistant reads them.

One that the user has edited or deleted is left that way.
"""

import hashlib
from pathlib import Path

from homeassistant.components import automation
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.const import SERVICE_RELOAD
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
from homeassistant.util.file import write_utf8_file

from ..const import DOMAIN, LOGGER

ORIGINALS = Path(__file__).parent
STORE_VERSION = 1

# Users of the first release copied these by hand.
_RELEASED = {
    "event_alert.yaml": "40ca547286a511d7",
    "sensor_progress_bar.yaml": "8ec14324e3d0b0df",
    "sunrise_alarm.yaml": "765d1285855e627c",
}


async def install(hass: HomeAssistant) -> None:
    """Add the blueprints that are new, and renew those that are still as they were installed."""
    store = Store[dict[str, str]](hass, STORE_VERSION, f"{DOMAIN}.blueprints")
    known = await store.async_load() or {}
    installed = dict(known)
    blueprints = async_get_blueprints(hass)
    try:
        # Home Assistant adds its own examples only while the folder does not exist.
        await blueprints.async_populate()
        folder = blueprints.blueprint_folder / DOMAIN
        if await hass.async_add_executor_job(_copy, folder, installed):
            await blueprints.async_reset_cache()
            if hass.states.async_entity_ids_count(automation.DOMAIN):
                await hass.services.async_call(automation.DOMAIN, SERVICE_RELOAD)
    except (OSError, HomeAssistantError) as error:
        LOGGER.warning("The blueprints could not be installed: %s", error)
    if installed != known:
        await store.async_save(installed)


def _copy(folder: Path, installed: dict[str, str]) -> bool:
    """Note each copy's fingerprint in `installed`, and return whether a file was written."""
    written = False
    for original in sorted(ORIGINALS.glob("*.yaml")):
        name, copy, newest = original.name, folder / original.name, _fingerprint(original)
        if copy.exists():
            present = _fingerprint(copy)
            if present == newest:
                installed[name] = newest
                continue
            if present not in (installed.get(name), _RELEASED.get(name)):
                continue
        elif name in installed:
            continue
        folder.mkdir(parents=True, exist_ok=True)
        write_utf8_file(str(copy), original.read_bytes(), mode="wb")
        installed[name] = newest
        written = True
    return written


def _fingerprint(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()[:16]
