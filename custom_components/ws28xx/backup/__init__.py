"""A backup of each board's settings and looks. Home Assistant's own backups include it."""

import asyncio
from contextlib import suppress

from homeassistant.core import HomeAssistant

from ..const import DOMAIN

_REFRESH_TIMEOUT_S = 60


async def async_pre_backup(hass: HomeAssistant) -> None:
    """Read every look anew. A board that is slow or away must not hold up the backup."""
    entries = hass.config_entries.async_loaded_entries(DOMAIN)
    with suppress(TimeoutError):
        async with asyncio.timeout(_REFRESH_TIMEOUT_S):
            await asyncio.gather(*(entry.runtime_data.keeper.refresh() for entry in entries))


async def async_post_backup(hass: HomeAssistant) -> None:
    """Do nothing. Home Assistant calls `async_pre_backup` only if this exists too."""
