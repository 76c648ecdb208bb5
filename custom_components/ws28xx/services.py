"""The actions that go beyond `light.turn_on`: painting, alerts, long fades and looks."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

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

from .colors import Rgb, parse_color
from .const import DOMAIN, Json
from .light import PixelLight, light_request

MAX_SECONDS = 24 * 3600
# A range costs the board far more memory than the three bytes of a pixel.
MAX_PLAIN_RANGES = 16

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
_LOOK: VolDictType = {probatio.Required("name"): probatio.All(cv.string, str.strip)}

type _Request = tuple[Json, bytes]


def _shared_fields(options: Json) -> Json:
    """Translate the options that mean the same in every action."""
    request = light_request(options)
    if (percent := options.get(ATTR_BRIGHTNESS_PCT)) is not None:
        # However small, a percentage above zero is meant to give light.
        request["brightness"] = max(round(percent * 255 / 100), int(percent > 0))
    if "color" in options:
        request["rgb"] = parse_color(options["color"])
    return request


def _set_pixels(options: Json, pixels: int) -> _Request:
    if not options.keys() & {"color", "colors", "ranges"}:
        raise _invalid("nothing_to_paint")
    request = _shared_fields(options) | {"clear": options["clear"]}
    ranges = options.get("ranges", [])
    start = options.get("start", 0)
    if request.pop("rgb", None):
        # With neither start nor length, a colour is for the whole light.
        length = options.get("length", 1 if "start" in options else pixels)
        ranges = [{"start": start, "length": length, "color": options["color"]}, *ranges]
    request["ranges"] = [
        {
            "start": span.get("start", 0),
            "length": span.get("length", 1),
            "rgb": parse_color(span["color"]),
        }
        for span in ranges
    ]
    if colors := options.get("colors", ()):
        request["start"] = start
    elif len(ranges) > MAX_PLAIN_RANGES:
        request["start"], colors = _as_colors(request["ranges"], pixels, clear=options["clear"])
        if colors:
            del request["ranges"]
    return request, bytes(chain.from_iterable(map(parse_color, colors)))


def _as_colors(ranges: list[Json], pixels: int, *, clear: bool) -> tuple[int, list[Rgb]]:
    """Return a start and a colour for each pixel from there, if that paints the same picture."""
    if any(span["start"] + span["length"] > pixels for span in ranges):
        return 0, []
    painted = {
        span["start"] + offset: span["rgb"] for span in ranges for offset in range(span["length"])
    }
    positions = range(min(painted), max(painted) + 1)
    if len(painted) < len(positions) and not clear:
        return 0, []
    return positions.start, [painted.get(position, (0, 0, 0)) for position in positions]


def _gradient(options: Json, _pixels: int) -> _Request:
    return _shared_fields(options) | {"colors": list(map(parse_color, options["colors"]))}, b""


def _progress(options: Json, _pixels: int) -> _Request:
    request = _shared_fields(options) | {"percent": options["percent"]}
    if "background" in options:
        request["background"] = parse_color(options["background"])
    return request, b""


def _alert(options: Json, _pixels: int) -> _Request:
    timing = {"duration_ms": round(options["duration"] * 1000), "pattern": options["pattern"]}
    return _shared_fields(options) | timing, b""


def _set_light(options: Json, _pixels: int) -> _Request:
    request = _shared_fields(options) | {"on": True}
    request |= {key: round(options[key]) for key in ("speed", "intensity") if key in options}
    if "palette" in options:
        request["palette"] = options["palette"]
    if request.get("brightness") == 0:
        # As with light.turn_on, this turns the light off and keeps its brightness for next time.
        del request["brightness"]
        request["on"] = False
    return request, b""


def _look(options: Json, _pixels: int) -> _Request:
    return {"name": options["name"]}, b""


@dataclass(frozen=True)
class _Action:
    """An action, which has the same name on the board."""

    fields: VolDictType
    build_request: Callable[[Json, int], _Request]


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
    "save_look": _Action(_LOOK, _look),
    "delete_look": _Action(_LOOK, _look),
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
    if call.service == "delete_look":
        lights = one_for_each_board
    elif call.service == "save_look" and len(lights) > len(one_for_each_board):
        raise _invalid("one_light_for_a_look")

    requests = [action.build_request(dict(call.data), entity.light.pixels) for entity in lights]
    for entity, (request, _) in zip(lights, requests, strict=True):
        entity.async_set_context(call.context)
        if call.service != "delete_look":
            request["light"] = entity.light.id
    # One board that fails must not keep the others from being waited for.
    results: list[Any] = await asyncio.gather(
        *(
            entity.board.call(call.service, *request)
            for entity, request in zip(lights, requests, strict=True)
        ),
        return_exceptions=True,
    )
    for result in results:
        if isinstance(result, BaseException):
            raise result


def _without_covered_segments(targets: list[PixelLight]) -> list[PixelLight]:
    """An area or a device names a strip along with its segments, and means the strip."""
    named = {(entity.board, entity.light.id) for entity in targets}
    return [
        entity
        for entity in targets
        if entity.light.is_strip or (entity.board, entity.light.strip["id"]) not in named
    ]


def _invalid(key: str) -> ServiceValidationError:
    return ServiceValidationError(translation_domain=DOMAIN, translation_key=key)
