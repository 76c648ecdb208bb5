"""Reads a scene's states as wishes for our strips, and starts each strip on its own."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import probatio
from homeassistant.components import light
from homeassistant.components.light import reproduce_state
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import Context, HomeAssistant, State

from ..const import LOGGER, Json
from ..entity import BoardEntity, find_entity
from ..light import PixelLight, light_request
from ..number import EffectControl
from ..select import Palette
from .groups import members_of, noted_members
from .plan import Wish
from .snapshot import ATTR_SNAPSHOT, Snapshot
from .store import DATA_SNAPSHOTS
from .strip import Call, Strip

_TURN_ON = probatio.Schema(light.LIGHT_TURN_ON_SCHEMA)


@dataclass(frozen=True)
class Activation:
    """A scene that is being turned on."""

    # None for `scene.apply`.
    key: str | None
    states: Iterable[State]
    transition_s: float | None
    context: Context
    may_control: Callable[[str], bool]


@dataclass
class _Share:
    """What a scene holds for one strip."""

    wishes: defaultdict[int, Wish] = field(default_factory=lambda: defaultdict(Wish))
    echoes: list[Call] = field(default_factory=list)
    timing: Json = field(default_factory=dict)


def carry_out(hass: HomeAssistant, scene: Activation) -> None:
    """Start on every strip of ours that the scene touches."""
    shares: defaultdict[Strip, _Share] = defaultdict(_Share)
    named = {state.entity_id for state in scene.states}
    named_strips = {
        entity.strip
        for entity in _ours(hass, scene, named)
        if isinstance(entity, PixelLight) and entity.light.is_strip
    }
    for state in scene.states:
        noted = noted_members(hass, scene.key, state)
        for entity in _ours(hass, scene, [state.entity_id, *members_of(hass, state.entity_id)]):
            request = _request(hass, entity, state, scene.transition_s)
            if request is None:
                continue
            share = shares[entity.strip]
            if "transition_ms" in request:
                share.timing["transition_ms"] = request.pop("transition_ms")
            share.echoes.append((entity.light.id, request))
            entity.async_set_context(scene.context)
            if not isinstance(entity, PixelLight):
                share.wishes[entity.light.id].controls |= request
            elif entity.entity_id == state.entity_id:
                _wish(hass, share, entity, request, state)
            elif entity.entity_id in named or entity.strip in named_strips:
                pass  # What a scene names itself wins over a group.
            elif member := noted.get(entity.entity_id):
                _wish(hass, share, entity, {"on": member.state == STATE_ON}, member)
            else:
                share.wishes[entity.light.id].request = request
    for strip, share in shares.items():
        strip.recall(dict(share.wishes), share.timing, scene.context, share.echoes)


def _ours(hass: HomeAssistant, scene: Activation, ids: Iterable[str]) -> Iterator[BoardEntity]:
    for entity_id in ids:
        entity = find_entity(hass, entity_id)
        if entity and entity.available and scene.may_control(entity_id):
            yield entity


def _wish(
    hass: HomeAssistant, share: _Share, entity: PixelLight, request: Json, state: State
) -> None:
    wish = share.wishes[entity.light.id]
    wish.request = request
    wish.snapshot = _snapshot(hass, entity, state) if request["on"] else None


def _snapshot(hass: HomeAssistant, entity: PixelLight, state: State) -> Snapshot | None:
    store = hass.data[DATA_SNAPSHOTS]
    if (token := state.attributes.get(ATTR_SNAPSHOT)) is None:
        return None
    if (snapshot := store.get(token)) is None:
        LOGGER.warning(
            "A scene names the snapshot %s of %s, which is not stored. Save the scene again",
            token,
            entity.entity_id,
        )
        return None
    store.hold([token])
    # Attributes that were copied from another light mean what they do on any light.
    return snapshot if snapshot.own.light == entity.light.id else None


def _request(
    hass: HomeAssistant, entity: BoardEntity, state: State, transition_s: float | None
) -> Json | None:
    """Return the command that Home Assistant makes of a state. It reports a bad one itself."""
    if isinstance(entity, Palette):
        return {"palette": state.state} if state.state in entity.options else None
    try:
        if isinstance(entity, EffectControl):
            value = float(state.state)
            return {entity.entity_description.key: round(value)} if 0 <= value <= 100 else None
        if isinstance(entity, PixelLight) and state.state in (STATE_ON, STATE_OFF):
            return _light_request(hass, entity, state, transition_s)
    except ValueError, KeyError, probatio.Invalid:
        pass
    return None


def _light_request(
    hass: HomeAssistant, entity: PixelLight, state: State, transition_s: float | None
) -> Json:
    timing = {} if transition_s is None else {light.ATTR_TRANSITION: transition_s}
    if state.state == STATE_ON:
        options = _TURN_ON(_standard_options(state) | timing)
        options = light.process_turn_on_params(hass, entity, options)
        if options.get(light.ATTR_BRIGHTNESS) != 0:
            return {"on": True, **light_request(light.filter_turn_on_params(entity, options))}
    options = light.process_turn_off_params(hass, entity, timing)
    return {"on": False, **light_request(light.filter_turn_off_params(entity, options))}


def _standard_options(state: State) -> dict[str, Any]:
    saved = {name: value for name, value in state.attributes.items() if value is not None}
    options = {option: saved[name] for name, option in reproduce_state.ATTR_GROUP if name in saved}
    mode = saved.get(light.ATTR_COLOR_MODE, light.ColorMode.UNKNOWN)
    if mode == light.ColorMode.UNKNOWN:
        colors = [(opt, saved[name]) for name, opt in reproduce_state.COLOR_GROUP if name in saved]
        return options | dict(colors[:1])
    if color := reproduce_state.COLOR_MODE_TO_ATTRIBUTE.get(mode):
        options[color.parameter] = saved[color.state_attr]
    return options
