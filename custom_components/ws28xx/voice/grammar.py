"""Makes the sentences from en.yaml and the names that this home has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from homeassistant.components.homeassistant.const import DATA_EXPOSED_ENTITIES
from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.core import HomeAssistant
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr
from homeassistant.helpers.intent import async_get_entity_aliases
from homeassistant.util.color import COLORS
from homeassistant.util.yaml import dump, load_yaml_dict

from ..const import Json
from ..scenes.snapshot import DEFAULT_TUNING
from .effects import INTENT_SET_EFFECT, INTENT_UNCLEAR, all_palettes, effects_by_light, spoken

_TEMPLATE = Path(__file__).with_name("en.yaml")

# What Assist already understands after "set the lamp to", besides the colours.
_BUILT_IN_VALUES = re.compile(
    r"on|off|(warm|cold|cool) white|(candle|day) ?light|(max|min)(imum)?|highest|lowest"
    r"|\d+ ?(k|kelvin|percent)?"
)
# What it understands in "turn on the ... in the study", whatever the devices there are called.
_BUILT_IN_DEVICES = re.compile(
    r"(light|lamp|fan|switch|television|tv|stereo|speaker|music|movie|media|show|timer|vacuum"
    r"|door|window|blind|shade|curtain|lock|valve|thermostat|brightness|temperature|volume"
    r"|color|all|here|up|down)(e?s)?"
)
_PACE_WORDS = ("faster", "slower")
_EFFECT, _PALETTE = "<ws28xx_kind>", "<ws28xx_colors>"


@dataclass(frozen=True)
class Vocabulary:
    """All that the sentences depend on."""

    effects: tuple[str, ...]
    palettes: tuple[str, ...]
    # The effects and palettes whose name is part of a device's, an area's or a floor's.
    ambiguous: frozenset[str]

    @classmethod
    def of(cls, hass: HomeAssistant) -> Vocabulary:
        """Return the words of this home."""
        effects = {effect for names in effects_by_light(hass).values() for effect in names}
        palettes = all_palettes(hass)
        names = "".join(f" {spoken(name)} \n" for name in _names_in(hass))
        ambiguous = {
            word
            for word in (*effects, *palettes, *_PACE_WORDS)
            if f" {spoken(word)} " in names
            or f" {spoken(word).replace(' ', '')} " in names
            or _BUILT_IN_DEVICES.fullmatch(spoken(word))
        }
        return cls(tuple(sorted(filter(spoken, effects))), tuple(palettes), frozenset(ambiguous))


@lru_cache(maxsize=1)
def render(words: Vocabulary) -> str:
    """Return the file for `custom_sentences`."""
    file = load_yaml_dict(_TEMPLATE)
    targets = file.pop("targets")

    def blocks(section: str, kinds: dict[str, str]) -> Iterator[Json]:
        for template in file.pop(section):
            for word, kind in kinds.items():
                rules = _rules_for(word, kind, word in words.ambiguous) if word else {}
                slots = template.get("slots", {}) | ({template["slot"]: word} if word else {})
                for target in (targets[name] for name in template["targets"]):
                    block = {k: v for k, v in template.items() if k not in ("targets", "slot")}
                    target_rules = target.get("expansion_rules", {})
                    yield block | target | {"slots": slots, "expansion_rules": rules | target_rules}

    effects = dict.fromkeys(words.effects, _EFFECT)
    sayable = [name for name in words.palettes if spoken(name)]
    taken = {spoken(name) for name in (*effects, DEFAULT_TUNING["palette"])}
    palettes = {name: _PALETTE for name in sayable if spoken(name) not in taken}
    file["lists"]["ws28xx_palette"] = {
        "values": [{"in": _ways_to_say(name), "out": name} for name in sayable]
        or [DEFAULT_TUNING["palette"]]
    }
    wishes = [
        *blocks("once", {"": ""}),
        *blocks("for_each_effect", effects),
        *blocks("for_each_palette", palettes),
    ]
    refusals = blocks("for_each_word", effects | palettes | dict.fromkeys(_PACE_WORDS, _EFFECT))
    file["intents"] |= {
        INTENT_SET_EFFECT: {"data": wishes},
        INTENT_UNCLEAR: {"data": list(refusals)},
    }
    return dump(file)


def is_taken(name: str) -> bool:
    """Return whether Assist takes a name for a colour or a level."""
    words = spoken(name)
    return words.replace(" ", "") in COLORS or _BUILT_IN_VALUES.fullmatch(words) is not None


def _rules_for(name: str, kind: str, is_ambiguous: bool) -> dict[str, str]:
    """A name that means something else needs its kind after it, as in "the red look"."""
    marked, free = (f"{_ways_to_say(name)} {each}" for each in (kind, f"[{kind}]"))
    return {
        "ws28xx_word": marked if is_taken(name) else free,
        "ws28xx_bare": marked if is_taken(name) or is_ambiguous else free,
    }


def _ways_to_say(name: str) -> str:
    words = spoken(name)
    # Speech to text may join words, and may keep an apostrophe or a hyphen.
    with_marks = " ".join(re.findall(r"[^\W_]+(?:['’-][^\W_]+)*", name.lower()))
    forms = {words, words.replace(" ", ""), with_marks.replace("’", "'")}
    if words == "colorloop":
        forms |= {"color loop", "colour loop"}
    return f"({'|'.join(sorted(forms))})"


def _names_in(hass: HomeAssistant) -> Iterator[str]:
    for area in ar.async_get(hass).async_list_areas():
        yield from (area.name, *area.aliases)
    for floor in fr.async_get(hass).async_list_floors():
        yield from (floor.name, *floor.aliases)
    if DATA_EXPOSED_ENTITIES not in hass.data:
        return
    registry = er.async_get(hass)
    for state in hass.states.async_all():
        if async_should_expose(hass, "conversation", state.entity_id):
            entry = registry.async_get(state.entity_id)
            yield from async_get_entity_aliases(hass, entry, state=state)
