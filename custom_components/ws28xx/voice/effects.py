"""The names of the lights' effects, as they are written and as they are said."""

import re

from homeassistant.components.light import ATTR_EFFECT_LIST, EFFECT_OFF
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

INTENT_SET_EFFECT = "Ws28xxSetEffect"


def spoken(name: str) -> str:
    """Return a name's words alone, which are also safe inside a sentence template."""
    return " ".join(re.findall(r"[^\W_]+", re.sub("['’]", "", name.lower())))


def find_effect(wanted: str, effects: list[str]) -> str | None:
    """Return the effect that was meant, whatever the case, spacing and punctuation."""
    if wanted in effects:
        return wanted
    letters = spoken(wanted).replace(" ", "")
    alike = (effect for effect in effects if spoken(effect).replace(" ", "") == letters)
    return next(alike, None) if letters else None


@callback
def effects_by_light(hass: HomeAssistant) -> dict[str, list[str]]:
    """Return the effects and looks of each of our lights, also while its board is away."""
    registry = er.async_get(hass)
    return {
        entity.entity_id: [
            effect
            for effect in (entity.capabilities or {}).get(ATTR_EFFECT_LIST) or ()
            if effect != EFFECT_OFF
        ]
        for entry in hass.config_entries.async_entries(DOMAIN)
        for entity in er.async_entries_for_config_entry(registry, entry.entry_id)
        if entity.domain == Platform.LIGHT
    }
