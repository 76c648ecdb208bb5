"""Finds the light that a command names, and holds the user to their permissions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components.websocket_api import ERR_NOT_FOUND, ERR_UNAUTHORIZED, ActiveConnection
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import entity_registry as er

from ..board import Board
from ..const import DOMAIN, SET_ASIDE, Json
from ..description import Light
from ..runtime import Ws28xxConfigEntry


@dataclass(frozen=True)
class Target:
    """A light of a loaded board."""

    entity_id: str
    entry: Ws28xxConfigEntry
    board: Board
    light_id: int
    unique_id_prefix: str

    @property
    def light(self) -> Light:
        """The light's present settings."""
        return self.board.description.lights[self.light_id]

    def is_visible_to(self, user: User) -> bool:
        """Return whether the light is still there, and the user may still read it."""
        return (
            self.entry.state is ConfigEntryState.LOADED
            and self.light_id in self.board.description.lights
            and user.permissions.check_entity(self.entity_id, POLICY_READ)
        )


def find_target(hass: HomeAssistant, user: User, entity_id: str, policy: str) -> Target:
    """Return the light behind an entity, if the user has that permission for it."""
    if not user.permissions.check_entity(entity_id, policy):
        raise Unauthorized(entity_id=entity_id, permission=policy)
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or (entity.platform, entity.domain) != (DOMAIN, Platform.LIGHT):
        raise HomeAssistantError(f"{entity_id} is not a ws28xx strip or segment")
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    prefix, light_id, _ = entity.unique_id.rsplit("_", 2)
    if SET_ASIDE in prefix:  # Its id may be another light's by now.
        raise HomeAssistantError(f"The board has lost {entity_id}. Repairs offers to restore it")
    if (
        entry is None
        or entry.state is not ConfigEntryState.LOADED
        or int(light_id) not in entry.runtime_data.board.description.lights
    ):
        raise HomeAssistantError(f"The board of {entity_id} is not set up")
    return Target(entity_id, entry, entry.runtime_data.board, int(light_id), prefix)


class Subscription:
    """Sends one viewer what has changed, for as long as they may see the light.

    Its last event is `{"ended": true}`, after which the card subscribes anew.
    """

    @classmethod
    def open(cls, hass: HomeAssistant, connection: ActiveConnection, message: Json) -> Self | None:
        """Answer a subscribing command. A refused card keeps asking, so that is not logged."""
        try:
            target = find_target(hass, connection.user, message["entity_id"], POLICY_READ)
        except HomeAssistantError as error:
            code = ERR_UNAUTHORIZED if isinstance(error, Unauthorized) else ERR_NOT_FOUND
            connection.send_error(message["id"], code, str(error))
            return None
        return cls(hass, connection, message["id"], target)

    def __init__(
        self, hass: HomeAssistant, connection: ActiveConnection, message_id: int, target: Target
    ) -> None:
        """Confirm the subscription to the viewer."""
        self.target = target
        self._connection = connection
        self._id = message_id
        self._sent: Json | None = None
        self._has_ended = False
        self._stops = [
            self.target.entry.async_on_state_change(self._check_soon),
            self.target.board.listen(self._check_soon),
        ]
        self._hass = hass
        connection.subscriptions[self._id] = self._stop
        connection.send_result(self._id)

    def on_end(self, *stops: CALLBACK_TYPE) -> None:
        """Have these called when the subscription ends."""
        self._stops += stops

    def send(self, make_event: Callable[[], Json]) -> None:
        """Send an event, unless it equals the last one."""
        if self._goes_on() and (event := make_event()) != self._sent:
            self._sent = event
            self._connection.send_event(self._id, event)

    @callback
    def _check_soon(self) -> None:
        # Not at once: a listener must not be removed from a list that is being walked.
        self._hass.loop.call_soon(self._goes_on)

    def _goes_on(self) -> bool:
        if not (self._has_ended or self.target.is_visible_to(self._connection.user)):
            self._connection.send_event(self._id, {"ended": True})
            self._stop()
        return not self._has_ended

    @callback
    def _stop(self) -> None:
        self._has_ended = True
        while self._stops:
            self._stops.pop()()
