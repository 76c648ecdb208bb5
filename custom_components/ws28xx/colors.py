"""Reads a colour as people write it."""

import re
from collections.abc import Sequence

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import color as color_util

from .const import DOMAIN

type Rgb = tuple[int, int, int]

_HEX = re.compile(r"(?:#|0x)?([0-9a-f]{6})|#([0-9a-f]{3})")
_TRIPLE = re.compile(r"(?:rgb)?[(\[]?(\d{1,3})[, ]+(\d{1,3})[, ]+(\d{1,3})[)\]]?")
_KELVIN = re.compile(r"(\d{4,5}) ?k")
_WHITES_KELVIN = {"warmwhite": 2700, "neutralwhite": 4000, "coolwhite": 6500, "coldwhite": 6500}


def parse_color(value: object) -> Rgb:
    """Take a CSS name, `#f80`, `ff8800`, `255, 136, 0`, `2700K`, `warm white` or an RGB list."""
    try:
        if isinstance(value, str):
            return _from_text(value.strip().lower())
        if isinstance(value, list | tuple):
            return _from_levels(value)
    except ValueError, TypeError:
        pass
    raise ServiceValidationError(
        translation_domain=DOMAIN,
        # An unquoted #ff8800 is a comment in YAML, and 112233 is a number.
        translation_key="unquoted_color" if value is None or type(value) is int else "bad_color",
        translation_placeholders={"color": str(value)},
    )


def _from_text(text: str) -> Rgb:
    if match := _HEX.fullmatch(text):
        return _from_levels(bytes.fromhex(match[1] or "".join(2 * digit for digit in match[2])))
    if match := _TRIPLE.fullmatch(text):
        return _from_levels(match.groups())
    if match := _KELVIN.fullmatch(text):
        return _from_kelvin(int(match[1]))
    name = re.sub(r"[ _-]", "", text)
    if name in _WHITES_KELVIN:
        return _from_kelvin(_WHITES_KELVIN[name])
    return _from_levels(color_util.color_name_to_rgb(name))


def _from_kelvin(kelvin: int) -> Rgb:
    return _from_levels(color_util.color_temperature_to_rgb(kelvin))


def _from_levels(values: Sequence[float | str]) -> Rgb:
    red, green, blue = levels = [float(value) for value in values]
    if not all(0 <= level <= 255 for level in levels):
        raise ValueError(values)
    return round(red), round(green), round(blue)
