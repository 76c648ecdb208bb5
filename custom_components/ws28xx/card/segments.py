"""Lets an administrator lay out a strip's segments by eye."""

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN, Json
from ..description import find_light
from .target import Target, find_target

SHOW_RANGE = "show_range"
# The card asks again while its editor is open, so a closed tab leaves no mark for long.
RANGE_MS = 6000

_RANGE: VolDictType = {
    probatio.Required("start"): cv.positive_int,
    probatio.Required("length"): cv.positive_int,
}
_SEGMENT: VolDictType = {
    probatio.Optional("id"): int,
    probatio.Required("name"): probatio.All(str, str.strip),
    **_RANGE,
    probatio.Required("reverse"): bool,
}


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/set_segments",
        probatio.Required("entity_id"): cv.entity_id,
        probatio.Required("segments"): [_SEGMENT],
        probatio.Optional("remove", default=list): [int],
    }
)
@websocket_api.require_admin
@websocket_api.async_response
async def set_segments(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Add, change and remove segments in one step. What the card does not name stays."""
    target = _strip(hass, connection, message)
    light = target.light

    def edit(board: Json) -> None:
        strip = find_light(board, light)
        kept = {
            it["id"]: it for it in strip.get("segments", []) if it["id"] not in message["remove"]
        }
        added = []
        for wanted in message["segments"]:
            if wanted.get("id") in kept:
                kept[wanted["id"]].update(wanted)
            else:
                added.append({key: value for key, value in wanted.items() if key != "id"})
        strip["segments"] = sorted([*kept.values(), *added], key=lambda it: it["start"])

    await target.board.edit_settings(edit)
    connection.send_result(message["id"])


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/show_range",
        probatio.Required("entity_id"): cv.entity_id,
        **_RANGE,
    }
)
@websocket_api.require_admin
@websocket_api.async_response
async def show_range(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Mark a range on the real strip for a few seconds. A length of 0 ends the mark."""
    target = _strip(hass, connection, message)
    if is_shown := target.board.has_action(SHOW_RANGE):
        mark = {"start": message["start"], "length": message["length"], "duration_ms": RANGE_MS}
        request = mark if message["length"] else {"duration_ms": 0}
        await target.board.call(SHOW_RANGE, {"strip": target.light_id} | request)
    connection.send_result(message["id"], {"shown": is_shown})


def _strip(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> Target:
    target = find_target(hass, connection.user, message["entity_id"], POLICY_CONTROL)
    if not target.light.is_strip:
        raise HomeAssistantError(f"{target.entity_id} is a segment, not a whole strip")
    return target
