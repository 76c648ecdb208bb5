"""The dashboard card: serves its JavaScript, and answers its WebSocket commands."""

import hashlib
from pathlib import Path

from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from . import feed, layout, looks, segments

WWW = Path(__file__).parent / "www"
COMMANDS = (
    layout.subscribe_layout,
    feed.subscribe_pixels,
    looks.get_look,
    looks.rename_look,
    segments.set_segments,
    segments.show_range,
)


async def async_setup(hass: HomeAssistant) -> None:
    """Make the card available on every dashboard, with no resource for the user to add."""
    for command in COMMANDS:
        websocket_api.async_register_command(hass, command)
    if frontend.DOMAIN not in hass.config.components:
        return
    # The modules import each other by relative paths, so the folder carries the version.
    url = f"/{DOMAIN}_card/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(WWW))])
    frontend.add_extra_js_url(hass, f"{url}/main.js")


def _fingerprint() -> str:
    digest = hashlib.sha256()
    for path in sorted(WWW.rglob("*.*")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]
