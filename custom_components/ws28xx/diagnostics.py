"""What to attach to a bug report."""

from dataclasses import asdict

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_API_KEY, CONF_HOST
from homeassistant.core import HomeAssistant

from .const import Json
from .runtime import Ws28xxConfigEntry

# The board never sends its key or its Wi-Fi settings. They are listed in case one ever does.
SECRETS = {CONF_API_KEY, CONF_HOST, "wifi"}


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> Json:
    """Return all that is known of a board, without its key or its address."""
    board, status = entry.runtime_data.board, entry.runtime_data.status
    await status.async_refresh()
    archive = entry.runtime_data.keeper.archive
    report = {
        "entry": dict(entry.data),
        "connected": board.connected,
        "description": asdict(board.description),
        "status": status.data,
        "states": [state.to_dict() for state in board.states.values()],
        "backup": {
            "looks": list(archive.current.looks),
            "lost": [lost.settings for lost in archive.lost.values()],
        },
    }
    return async_redact_data(report, SECRETS)
