"""Writes a backup to a board: the one that it came from, or a replacement."""

import base64
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from ..connection import Address, Connection
from ..const import Json
from ..errors import RefusedError, TakenBackError
from . import effects
from .archive import Archive, Backup
from .registry import Registrations


@dataclass(frozen=True)
class Job:
    """A backup of an entry, and the board that is to have both."""

    entry: ConfigEntry
    backup: Backup
    # What the entry's `data` and unique id become.
    data: Json
    mac: str
    # That of the backup, if it is a lost one.
    number: str = ""


async def restore(hass: HomeAssistant, job: Job) -> dict[str, str]:
    """Return the board's reason for each look or effect that it refused; those stay on offer.

    After a `BoardError`, the entry is as it was.
    """
    entry, backup, data, mac = job.entry, job.backup, job.data, job.mac
    address, key = Address(data[CONF_HOST], data[CONF_PORT]), data[CONF_API_KEY]
    async with _unloaded(hass, entry):
        connection = await Connection.open(hass, address, key, mac)
        try:
            stored = await connection.call("set_settings", {"settings": backup.settings})
            if stored.get("restarting"):
                await connection.see_off()
                connection = await Connection.open_after_restart(hass, address, key, mac)
                if (await connection.read("get_settings"))["settings"] != stored["settings"]:
                    raise TakenBackError
            refused = await effects.install(connection, backup.effects)  # Looks may show them.
            refused |= await _import_looks(connection, backup)
        finally:
            connection.close()

        archive = await Archive.load(hass, entry.entry_id)
        archive.restoring = True
        # With the settings as the board took them, the keeper can tell what is still missing.
        restored = Backup(stored["settings"], backup.looks, backup.effects)
        if job.number in archive.lost:
            archive.lost[job.number] = restored
        elif refused:
            archive.add_lost(restored)
        await archive.save()
        if mac != entry.unique_id:
            Registrations(hass, entry).change_mac(mac)
        hass.config_entries.async_update_entry(entry, data=data, unique_id=mac)
    return refused


async def _import_looks(connection: Connection, backup: Backup) -> dict[str, str]:
    refused = {}
    for name, look in backup.looks.items():
        try:
            pixels = base64.b64decode(look["data"])
            await connection.call("import_look", {"look": look["look"]}, pixels)
        except RefusedError as refusal:
            refused[name] = refusal.placeholders["reason"]
    return refused


@asynccontextmanager
async def _unloaded(hass: HomeAssistant, entry: ConfigEntry) -> AsyncIterator[None]:
    await hass.config_entries.async_unload(entry.entry_id)
    try:
        yield
    finally:
        # Not a reload, which would end the flow that asks for a key.
        if entry.state is ConfigEntryState.NOT_LOADED:
            await hass.config_entries.async_setup(entry.entry_id)
