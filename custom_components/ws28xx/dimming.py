"""Steps of brightness, as remotes send them, on strips with segments.

Home Assistant turns a step into a brightness before it calls a light. For the whole strip that
would put all its parts at one level, so the step is read from the event that announces the call.
"""

import asyncio
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
)
from homeassistant.const import ATTR_DOMAIN, ATTR_SERVICE_DATA, EVENT_CALL_SERVICE, Platform
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from .calls import targets_of
from .const import DOMAIN, Json
from .description import Light
from .entity import find_entity
from .scenes.groups import members_of
from .scenes.snapshot import SEGMENTS, Snapshot
from .scenes.strip import Strip

_STEPS: HassKey[dict[tuple[str, str], Step]] = HassKey(f"{DOMAIN}_steps")
_FORGET_S = 5


@dataclass(frozen=True)
class Step:
    """A step that is on its way to a light."""

    # The light's strip takes the same step, and the light with it.
    is_covered: bool
    # The light's brightness over that of the group which the step was given to, or 1.
    share: float
    noted_at: float

    def scale(self, brightness: int) -> int:
        """Return the light's own brightness for the one that it was called with."""
        return min(max(round(brightness * self.share), 1), 255)


@callback
def watch_steps(hass: HomeAssistant) -> None:
    """Note steps for as long as Home Assistant runs."""
    steps = hass.data[_STEPS] = {}

    @callback
    def note(event: Event) -> None:
        for key in [key for key, step in steps.items() if _is_stale(step)]:
            del steps[key]
        targets = targets_of(hass, event.data[ATTR_SERVICE_DATA], Platform.LIGHT)
        for entity_id, step in _steps_for(hass, targets).items():
            steps[event.context.id, entity_id] = step

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, _is_step)


async def take_step(hass: HomeAssistant, entity_id: str, context: Context | None) -> Step | None:
    """Return the step that a light's present call stands for, if it is one."""
    # An event that is fired while another is being handled comes after its action has begun.
    await asyncio.sleep(0)
    step = hass.data[_STEPS].pop((context.id, entity_id), None) if context else None
    return None if step is None or _is_stale(step) else step


@contextmanager
def dimming_together(
    strip: Strip, light: Light, request: Json, context: Context | None
) -> Iterator[None]:
    """Note a brightness that scales a strip, for an area sends its segments the same one."""
    only_dims = request.keys() - {"on", "transition_ms"} == {"brightness"}
    if not (only_dims and light.is_strip and light.settings.get("proportional_dimming")):
        yield
        return
    strip.dimming.append(command := (context, dict(request)))
    try:
        yield
    finally:
        strip.dimming.remove(command)


def scaled_parts(strip: Snapshot, brightness: int) -> list[Json]:
    """Return a step as one change for each lit part, for firmware that cannot scale them."""
    factor = brightness / strip.standard["brightness"]
    changes = []
    for part in (strip.own, *strip.segments):
        if part.fields["on"] and part.effect != SEGMENTS:
            level = min(max(round(part.fields["brightness"] * factor), 1), 255)
            alone = {"effect": part.fields["effect"]} if part is strip.own else {}
            changes.append({"light": part.light, "brightness": level, **alone})
    return changes


@callback
def _is_step(data: Mapping[str, Any]) -> bool:
    options = data.get(ATTR_SERVICE_DATA) or {}
    is_step = ATTR_BRIGHTNESS_STEP in options or ATTR_BRIGHTNESS_STEP_PCT in options
    return is_step and data.get(ATTR_DOMAIN) == Platform.LIGHT


def _is_stale(step: Step) -> bool:
    return monotonic() - step.noted_at > _FORGET_S


def _steps_for(hass: HomeAssistant, targets: set[str]) -> dict[str, Step]:
    # A group takes the step from its members' mean, and sends them all the result.
    stepped = {member: group for group in targets for member in members_of(hass, group)}
    stepped |= {target: target for target in targets}
    entities = [
        entity
        for entity_id in stepped
        if (entity := find_entity(hass, entity_id)) and entity.strip.has_segments
    ]
    whole = {entity.strip for entity in entities if entity.light.is_strip}
    steps = {}
    for entity in entities:
        own, given = (
            _brightness(hass, each) for each in (entity.entity_id, stepped[entity.entity_id])
        )
        is_covered = not entity.light.is_strip and entity.strip in whole
        steps[entity.entity_id] = Step(is_covered, own / given if own and given else 1, monotonic())
    return steps


def _brightness(hass: HomeAssistant, entity_id: str) -> int:
    state = hass.states.get(entity_id)
    return int((state and state.attributes.get(ATTR_BRIGHTNESS)) or 0)
