"""The actions that go beyond `light.turn_on`: painting, alerts, fades, looks and palettes."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

import probatio
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_TRANSITION,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_batched_platform_entity_service
from homeassistant.helpers.typing import VolDictType

from . import palettes
from .adaptive import mark_manual
from .colors import parse_color
from .const import DOMAIN, Json
from .description import Light
from .light import PixelLight, light_request
from .painting import Painting, paint

MAX_SECONDS = 24 * 3600
DIRECTIONS = ("wipe", "wipe_back", "spread", "fade")

_POSITION = probatio.All(probatio.Coerce(int), probatio.Range(min=0))
_LENGTH = probatio.All(probatio.Coerce(int), probatio.Range(min=1))
_PERCENT = probatio.All(probatio.Coerce(float), probatio.Range(min=0, max=100))
_SECONDS = probatio.All(probatio.Coerce(float), probatio.Range(min=0, max=MAX_SECONDS))
# Colours are read after validation, where an error can be a translated one.
_COLOR = cv.match_all
_COLORS = probatio.All(list, probatio.Length(min=1))

_BRIGHTNESS: VolDictType = {
    probatio.Exclusive(ATTR_BRIGHTNESS, ATTR_BRIGHTNESS): cv.byte,
    probatio.Exclusive(ATTR_BRIGHTNESS_PCT, ATTR_BRIGHTNESS): _PERCENT,
}
_FADING: VolDictType = {**_BRIGHTNESS, probatio.Optional(ATTR_TRANSITION): _SECONDS}
_SPAN: VolDictType = {probatio.Optional("start"): _POSITION, probatio.Optional("length"): _LENGTH}
_RANGE = probatio.Schema({**_SPAN, probatio.Required("color"): _COLOR})
_NAME: VolDictType = {probatio.Required("name"): probatio.All(cv.string, str.strip)}

type _Job = Callable[[], Awaitable[object]]


def _shared_fields(entity: PixelLight, options: Json) -> Json:
    """Translate the options that mean the same in every action."""
    request = light_request(options) | {"light": entity.light.id}
    if (percent := options.get(ATTR_BRIGHTNESS_PCT)) is not None:
        # However small, a percentage above zero is meant to give light.
        request["brightness"] = max(round(percent * 255 / 100), int(percent > 0))
    if "color" in options:
        request["rgb"] = parse_color(options["color"])
    return request


def _painting(options: Json, light: Light) -> Painting:
    """Return the colour of each pixel that `set_pixels` names."""
    spans = list(options.get("ranges", ()))
    start = options.get("start", 0)
    if "color" in options:
        # With neither start nor length, a colour is for the whole light.
        length = options.get("length", 1 if "start" in options else light.pixels)
        spans.insert(0, {"start": start, "length": length, "color": options["color"]})
    colors = enumerate(options.get("colors", ()), start)
    spans += [{"start": position, "color": color} for position, color in colors]
    if not spans:
        raise _invalid("nothing_to_paint")

    painting = dict.fromkeys(range(light.pixels), (0, 0, 0)) if options["clear"] else {}
    for span in spans:
        first = span.get("start", 0)
        end = first + span.get("length", 1)
        # The board checks this too, but of a painting in pieces it would have taken the first.
        if end > light.pixels:
            raise _invalid(
                "past_the_end", pixel=str(end - 1), name=light.name, last=str(light.pixels - 1)
            )
        painting |= dict.fromkeys(range(first, end), parse_color(span["color"]))
    return painting


def _set_pixels(entity: PixelLight, options: Json) -> _Job:
    request = _shared_fields(entity, options)
    request.pop("rgb", None)
    shown_brightness = entity.brightness if entity.is_on else 0
    return partial(paint, entity.board, request, _painting(options, entity.light), shown_brightness)


def _gradient(entity: PixelLight, options: Json) -> _Job:
    request = _shared_fields(entity, options) | {"colors": [*map(parse_color, options["colors"])]}
    return partial(entity.board.call, "gradient", request)


def _progress(entity: PixelLight, options: Json) -> _Job:
    request = _shared_fields(entity, options) | {"percent": options["percent"]}
    if "background" in options:
        request["background"] = parse_color(options["background"])
    return partial(entity.board.call, "progress", request)


def _alert(entity: PixelLight, options: Json) -> _Job:
    timing = {"duration_ms": round(options["duration"] * 1000), "pattern": options["pattern"]}
    return partial(entity.board.call, "alert", _shared_fields(entity, options) | timing)


def _set_light(entity: PixelLight, options: Json) -> _Job:
    request = _shared_fields(entity, options) | {"on": True}
    request |= {key: round(options[key]) for key in ("speed", "intensity") if key in options}
    if "palette" in options:
        request["palette"] = options["palette"]
    return partial(entity.board.call, "set_light", request)


def _wipe(entity: PixelLight, options: Json) -> _Job:
    request = _shared_fields(entity, options)
    request |= {"on": options["turn"], "on_off": options["direction"]}
    return partial(entity.board.call, "wipe", request)


def _save_look(entity: PixelLight, options: Json) -> _Job:
    request = {"light": entity.light.id, "name": options["name"]}
    return partial(entity.board.call, "save_look", request)


def _delete_look(entity: PixelLight, options: Json) -> _Job:
    return partial(entity.board.call, "delete_look", {"name": options["name"]})


def _save_palette(entity: PixelLight, options: Json) -> _Job:
    edit = palettes.saving(entity.board.description, options["name"], options["colors"])
    return partial(entity.board.edit_settings, edit)


def _delete_palette(entity: PixelLight, options: Json) -> _Job:
    edit = palettes.deleting(entity.board.description, options["name"])
    return partial(entity.board.edit_settings, edit)


@dataclass(frozen=True)
class _Action:
    """An action's fields, and what turns them into the work for one light."""

    fields: VolDictType
    prepare: Callable[[PixelLight, Json], _Job]


ACTIONS = {
    "set_light": _Action(
        {
            **_FADING,
            probatio.Exclusive("color", "color"): _COLOR,
            probatio.Exclusive(ATTR_COLOR_TEMP_KELVIN, "color"): cv.positive_int,
            probatio.Optional(ATTR_EFFECT): cv.string,
            probatio.Optional("palette"): cv.string,
            probatio.Optional("speed"): _PERCENT,
            probatio.Optional("intensity"): _PERCENT,
        },
        _set_light,
    ),
    "set_pixels": _Action(
        {
            **_FADING,
            **_SPAN,
            probatio.Exclusive("color", "color"): _COLOR,
            probatio.Exclusive("colors", "color"): _COLORS,
            probatio.Optional("ranges"): probatio.All(cv.ensure_list, [_RANGE]),
            probatio.Optional("clear", default=False): cv.boolean,
        },
        _set_pixels,
    ),
    "gradient": _Action({**_FADING, probatio.Required("colors"): _COLORS}, _gradient),
    "progress": _Action(
        {
            **_FADING,
            # A sensor that overshoots still shows as a full bar.
            probatio.Required("percent"): probatio.All(
                probatio.Coerce(float), probatio.Clamp(min=0, max=100), _PERCENT
            ),
            probatio.Optional("color"): _COLOR,
            probatio.Optional("background"): _COLOR,
        },
        _progress,
    ),
    "alert": _Action(
        {
            **_BRIGHTNESS,
            probatio.Optional("color"): _COLOR,
            probatio.Optional("duration", default=3): _SECONDS,
            probatio.Optional("pattern", default="blink"): probatio.In(("blink", "pulse", "solid")),
        },
        _alert,
    ),
    "wipe": _Action(
        {
            **_FADING,
            probatio.Optional("turn", default=True): cv.boolean,
            probatio.Optional("direction", default="wipe"): probatio.In(DIRECTIONS),
            probatio.Optional("color"): _COLOR,
            probatio.Optional(ATTR_EFFECT): cv.string,
        },
        _wipe,
    ),
    "save_look": _Action(_NAME, _save_look),
    "delete_look": _Action(_NAME, _delete_look),
    "save_palette": _Action({**_NAME, probatio.Required("colors"): _COLORS}, _save_palette),
    "delete_palette": _Action(_NAME, _delete_palette),
}


@callback
def register_services(hass: HomeAssistant) -> None:
    """Register every action."""
    for name, action in ACTIONS.items():
        async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.LIGHT,
            schema=action.fields,
            func=partial(_run, action),
        )


async def _run(action: _Action, targets: list[PixelLight], call: ServiceCall) -> None:
    lights = _without_covered_segments(targets)
    one_for_each_board = list({entity.board: entity for entity in lights}.values())
    if call.service in ("delete_look", "save_palette", "delete_palette"):
        lights = one_for_each_board
    elif call.service == "save_look" and len(lights) > len(one_for_each_board):
        raise _invalid("one_light_for_a_look")

    # Every light's options are checked before any light changes.
    jobs = [action.prepare(entity, dict(call.data)) for entity in lights]
    for entity in lights:
        entity.async_set_context(call.context)
    # One board that fails must not keep the others from being waited for.
    turns = (_in_turn(call.service, *pair) for pair in zip(lights, jobs, strict=True))
    results = await asyncio.gather(*turns, return_exceptions=True)
    for result in results:
        if isinstance(result, BaseException):
            raise result


async def _in_turn(action: str, entity: PixelLight, job: _Job) -> None:
    if action == "set_light":
        await mark_manual(entity.hass, entity.entity_id)
    async with entity.strip.turn(action):
        await job()


def _without_covered_segments(targets: list[PixelLight]) -> list[PixelLight]:
    """An area or a device names a strip along with its segments, and means the strip."""
    named = {(entity.board, entity.light.id) for entity in targets}
    return [
        entity
        for entity in targets
        if entity.light.is_strip or (entity.board, entity.light.strip["id"]) not in named
    ]


def _invalid(key: str, **placeholders: str) -> ServiceValidationError:
    return ServiceValidationError(
        translation_domain=DOMAIN, translation_key=key, translation_placeholders=placeholders
    )
