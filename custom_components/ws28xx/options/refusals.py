"""Puts the forms' labels where the board's messages have the keys of a settings file."""

import re
from collections.abc import Sequence

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN

# A name in quotes is the user's, and stays. It ends at a quote that no letter follows.
_NAME_OR_KEY = re.compile(r"'.*?'(?!\w)|(?<=: )[a-z_]+(?= )|\b[a-z]+(?:_[a-z]+)+\b")
_FORMS = ("edit_strip", "edit_segment", "counted")


async def in_form_words(
    hass: HomeAssistant, message: str, path: Sequence[str | int] = (), field: str = "base"
) -> str:
    """Reword a message. `field` is the input that holds the setting at `path`, if one does."""
    texts = await async_get_translations(hass, hass.config.language, "options", [DOMAIN])
    refused_key = next((step for step in reversed(path) if isinstance(step, str)), None)

    def reword(match: re.Match[str]) -> str:
        word = match[0]
        if word != refused_key and "_" not in word:
            return word
        name = field if word == refused_key and field != "base" else word
        labels = (texts.get(f"component.{DOMAIN}.options.step.{it}.data.{name}") for it in _FORMS)
        return next((f"“{label}”" for label in labels if label), word)

    return _NAME_OR_KEY.sub(reword, message)
