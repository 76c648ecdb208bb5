"""Tells Adaptive Lighting, if it is installed, of the changes that it cannot see.

It learns that someone has taken a light over from calls of `light.turn_on` on that very light. So
it would replace a painting, an effect that began from off, or a dark segment with its own white.
"""

from contextlib import suppress
from time import monotonic

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_call_later

from .const import BOARD_EFFECT_NONE, DOMAIN
from .scenes.snapshot import PLUS_SEGMENTS, SEGMENTS, SOLID

_ACTION = "adaptive_lighting", "set_manual_control"
# A room's lights come on one by one, so a strip's parts differ for a moment.
_COMING_ON_S = 1


class Takeover:
    """Marks one light as manually controlled. Adaptive Lighting takes it back once it is off."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start as for a light that is off."""
        self._hass = hass
        self._entity_id = entity_id
        self._effect: str | None = None
        self._lit_at = 0.0
        self._cancel: CALLBACK_TYPE | None = None

    @callback
    def follow(self, effect: str | None) -> None:
        """Take the light's effect, or None if it is off, before its state is written."""
        if effect == self._effect or not self._hass.services.has_service(*_ACTION):
            return
        if self._effect is None:
            self._lit_at = monotonic()
        self._effect = effect
        self.close()
        wait_s = self._lit_at + _COMING_ON_S - monotonic()
        if effect in (SEGMENTS, SOLID + PLUS_SEGMENTS) and wait_s > 0:
            self._cancel = async_call_later(self._hass, wait_s, self._mark)
        elif effect not in (None, BOARD_EFFECT_NONE):
            self._hass.async_create_task(self._mark(), f"{DOMAIN} manual control")

    @callback
    def close(self) -> None:
        """Drop a mark that is waiting."""
        if self._cancel:
            self._cancel()
            self._cancel = None

    async def _mark(self, _now: object = None) -> None:
        await mark_manual(self._hass, self._entity_id)


async def mark_manual(hass: HomeAssistant, entity_id: str) -> None:
    """Have Adaptive Lighting leave a light alone."""
    if hass.services.has_service(*_ACTION):
        # It raises a ValueError for a light that it does not hold.
        with suppress(ValueError, HomeAssistantError):
            await hass.services.async_call(*_ACTION, {"lights": [entity_id]}, blocking=True)
