"""The names of the lights' effects and palettes, as they are written and as they are said."""

import re

from homeassistant.components.light import ATTR_EFFECT_LIST, EFFECT_OFF
from homeassistant.components.select import ATTR_OPTIONS
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

INTENT_SET_EFFECT = "Ws28xxSetEffect"
# Of two sentences that fit equally, Assist takes the one whose intent sorts first.
INTENT_UNCLEAR = "Ws28xxUnclear"


def spoken(name: str) -> str:
    """Return a name's words alone, which are also safe inside a sentence template."""
    return " ".join(re.findall(r"[^\W_]+", re.sub("['’]", "", name.lower())))


def find_effect(wanted: str, effects: list[str]) -> str | None:
    """Return the name that was meant, whatever the case, spacing and punctuation."""
    if wanted in effects:
        return wanted
    letters = spoken(wanted).replace(" ", "")
    alike = (effect for effect in effects if spoken(effect).replace(" ", "") == letters)
    return next(alike, None) if letters else None


@callback
def effects_by_light(hass: HomeAssistant) -> dict[str, list[str]]:
    """Return the effects and looks of each of our lights, also while its board is away."""
    return {
        entity.entity_id: [
            effect
            for effect in (entity.capabilities or {}).get(ATTR_EFFECT_LIST) or ()
            if effect != EFFECT_OFF
        ]
        for entity in _registered(hass, Platform.LIGHT)
    }


@callback
def all_palettes(hass: HomeAssistant) -> list[str]:
    """Return the palettes of all boards, also of those that are away."""
    selects = _registered(hass, Platform.SELECT)
    palettes = (each.capabilities or {} for each in selects if each.translation_key == "palette")
    return sorted({name for each in palettes for name in each.get(ATTR_OPTIONS) or ()})


def _registered(hass: HomeAssistant, domain: str) -> list[er.RegistryEntry]:
    registry = er.async_get(hass)
    return [
        entity
        for entry in hass.config_entries.async_entries(DOMAIN)
        for entity in er.async_entries_for_config_entry(registry, entry.entry_id)
        if entity.domain == domain
    ]
