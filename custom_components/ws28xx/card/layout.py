"""Tells the card what a light is made of, and again whenever that changes."""

import probatio
from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er

from ..const import BOARD_EFFECT_NONE, DOMAIN, Json
from ..description import Light
from .feed import GET_PIXELS
from .target import Subscription, Target

ENTITY_DOMAINS = {
    "light": Platform.LIGHT,
    "speed": Platform.NUMBER,
    "intensity": Platform.NUMBER,
    "palette": Platform.SELECT,
}


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/subscribe_layout",
        probatio.Required("entity_id"): cv.entity_id,
    }
)
@callback
def subscribe_layout(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Send a light's segments, entities, effects and looks."""
    if (subscription := Subscription.open(hass, connection, message)) is None:
        return

    @callback
    def send(*_: object) -> None:
        subscription.send(lambda: _layout(hass, connection.user, subscription.target))

    subscription.on_end(
        subscription.target.board.listen(send),
        # A new segment's entities come a moment after the segment.
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, send),
    )
    send()


def _layout(hass: HomeAssistant, user: User, target: Target) -> Json:
    description, light = target.board.description, target.light
    registry = er.async_get(hass)

    def part(it: Light) -> Json:
        found = {
            key: registry.async_get_entity_id(
                domain, DOMAIN, f"{target.unique_id_prefix}_{it.id}_{key}"
            )
            for key, domain in ENTITY_DOMAINS.items()
        }
        entities = {
            key: entity_id
            for key, entity_id in found.items()
            if entity_id and user.permissions.check_entity(entity_id, POLICY_READ)
        }
        return {
            "id": it.id,
            "name": it.name,
            "start": 0 if it.id == light.id else it.settings["start"],
            "length": it.pixels,
            # The board has already turned a reversed strip's positions round.
            "reverse": not it.is_strip and it.settings.get("reverse", False),
            "entities": entities,
            "may_control": "light" in entities
            and user.permissions.check_entity(entities["light"], POLICY_CONTROL),
        }

    segments = [part(it) for it in description.segments if it.strip["id"] == light.id]
    readable = [it for it in segments if user.is_admin or "light" in it["entities"]]
    return {
        "whole": part(light),
        "segments": sorted(readable, key=lambda it: it["start"]),
        "is_strip": light.is_strip,
        "is_live": target.board.has_action(GET_PIXELS),
        "effects": [it for it in description.summary["effects"] if it != BOARD_EFFECT_NONE],
        "looks": description.summary["looks"],
        "own_palettes": description.own_palettes,
        "limits": description.hardware["limits"],
    }
