"""All that a strip or a segment shows, read from the states that its board pushes."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from hashlib import sha256
from typing import Any

from aioesphomeapi import ColorMode
from homeassistant.helpers.json import json_bytes_sorted
from homeassistant.util.json import json_loads_object

from ..const import BOARD_EFFECT_NONE, Json, LightPart
from ..description import Light

ATTR_SNAPSHOT = "snapshot"
# With a prefix, neither YAML nor a template can take a token for a number.
TOKEN_PREFIX = "snap-"
TOKEN_DIGITS = 12

PAINTED = "Painted"
SEGMENTS = "Segments"
PLUS_SEGMENTS = " + segments"
SOLID = "Solid"
DEFAULT_TUNING: Json = {"speed": 50, "intensity": 50, "palette": "Default"}
COLOR_FIELDS = ("rgb", "rgbw", "kelvin")

type States = Mapping[int, Any]


@dataclass(frozen=True)
class Part:
    """A segment, or the base that a strip shows wherever no segment does."""

    light: int
    # The fields of a `set_light` request that sets this part and no other.
    fields: Json
    # The saved look that it goes by.
    look: str = ""
    # The fingerprint of its painted pixels.
    paint: str = ""
    # Whether it shows its stretch of the base's picture.
    follows: bool = False

    @property
    def effect(self) -> str:
        """The effect's plain name."""
        return str(self.fields.get("effect", SOLID)).removesuffix(PLUS_SEGMENTS)

    @property
    def moves(self) -> bool:
        """Whether an effect plays."""
        return self.effect not in (SOLID, BOARD_EFFECT_NONE, SEGMENTS, PAINTED)

    @property
    def tuning(self) -> Json:
        """Speed, intensity and palette, as far as they are held."""
        return {key: self.fields[key] for key in DEFAULT_TUNING if key in self.fields}


@dataclass(frozen=True)
class Snapshot:
    """A light that is on."""

    # What Home Assistant's standard attributes say, as fields of `set_light`.
    standard: Json
    own: Part
    # Of a strip.
    segments: tuple[Part, ...] = ()
    # Of a segment that plays an effect: the base, whose picture it may be a stretch of.
    beneath: Part | None = None

    @classmethod
    def from_json(cls, stored: Json) -> Snapshot:
        """Undo `asdict`."""
        beneath = stored["beneath"]
        return cls(
            dict(stored["standard"]),
            Part(**stored["own"]),
            tuple(Part(**part) for part in stored["segments"]),
            beneath and Part(**beneath),
        )

    @property
    def token(self) -> str:
        """A name that equal snapshots share."""
        return TOKEN_PREFIX + sha256(json_bytes_sorted(asdict(self))).hexdigest()[:TOKEN_DIGITS]

    def unpainted(self) -> list[Part]:
        """Return its parts without their pixels."""
        return [replace(part, paint="") for part in (self.own, *self.segments)]


def segment_ids(strip: Light) -> list[int]:
    """Return the ids of a strip's segments."""
    return [segment["id"] for segment in strip.settings.get("segments", ())]


def take(states: States, light: Light, looks: list[str]) -> Snapshot | None:
    """Return what a light shows, or None if it is off or its states have yet to come."""
    strip = light.whole_strip
    segments = segment_ids(strip)
    keys = [part.key(each) for each in (strip.id, *segments) for part in _ALWAYS_PUSHED]
    if not all(key in states for key in keys) or not states[LightPart.LIGHT.key(light.id)].state:
        return None
    standard = standard_fields(states[LightPart.LIGHT.key(light.id)])
    base = _part(states, strip.id, looks, is_segmented=bool(segments))
    if light.is_strip:
        parts = tuple(_segment(states, each, looks) for each in segments)
        shows_paint = any(part.effect == PAINTED for part in (base, *parts))
        return Snapshot(standard, base if shows_paint else replace(base, paint=""), parts)
    own = _segment(states, light.id, looks)
    if not own.moves:
        return Snapshot(standard, own)
    beneath = {key: value for key, value in base.fields.items() if key != "brightness"}
    return Snapshot(standard, own, beneath=Part(strip.id, beneath))


def standard_fields(pushed: Any) -> Json:
    """Return the brightness, colour and effect of a light's state, as `set_light` spells them."""
    fields: Json = {"brightness": level(pushed.brightness), "effect": pushed.effect}
    rgb = [level(pushed.red), level(pushed.green), level(pushed.blue)]
    if pushed.color_mode == ColorMode.COLOR_TEMPERATURE:
        return fields | {"kelvin": round(1_000_000 / pushed.color_temperature)}
    if pushed.color_mode == ColorMode.RGB_WHITE:
        return fields | {"rgbw": [*rgb, level(pushed.white)]}
    return fields | {"rgb": rgb}


def level(fraction: float) -> int:
    """Turn the API's 0 to 1 into 0 to 255."""
    return round(fraction * 255)


def alone(effect: str) -> str:
    """Return the name by which a strip takes an effect and leaves its segments as they are."""
    if effect == SEGMENTS or effect.endswith(PLUS_SEGMENTS):
        return effect
    return (SOLID if effect == BOARD_EFFECT_NONE else effect) + PLUS_SEGMENTS


_ALWAYS_PUSHED = (LightPart.LIGHT, LightPart.SPEED, LightPart.INTENSITY, LightPart.PALETTE)


def _segment(states: States, light_id: int, looks: list[str]) -> Part:
    if not states[LightPart.LIGHT.key(light_id)].state:
        return Part(light_id, {"on": False})
    return _part(states, light_id, looks, is_segmented=False, is_segment=True)


def _part(
    states: States, light_id: int, looks: list[str], is_segmented: bool, is_segment: bool = False
) -> Part:
    fields = {"on": True, **standard_fields(states[LightPart.LIGHT.key(light_id)])}
    fields["speed"] = int(states[LightPart.SPEED.key(light_id)].state)
    fields["intensity"] = int(states[LightPart.INTENSITY.key(light_id)].state)
    fields["palette"] = states[LightPart.PALETTE.key(light_id)].state
    name = fields["effect"]
    pushed = states.get(LightPart.DETAILS.key(light_id))
    # A plain light is sent without details, so those of an earlier state may linger.
    has_details = is_segmented or is_segment or name == PAINTED or name in looks
    details: Json = json_loads_object(pushed.state) if pushed and has_details else {}
    look = name if details.get("effect", name) != name else ""
    fields["effect"] = details.get("effect", name)
    # Firmware that sends no details can bring a look back only by its name.
    if is_segmented and fields["effect"] not in looks:
        fields["effect"] = alone(fields["effect"])
    return Part(light_id, fields, look, details.get("paint", ""), details.get("follows", False))
