"""Watches Home Assistant for scenes that are made and turned on.

A light is not told that a call comes from a scene, and gets no call at all if its standard
attributes match. The event that announces every action is the one place where both show.
"""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.components.homeassistant import scene as core_scenes
from homeassistant.components.light import ATTR_TRANSITION, VALID_TRANSITION
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    EVENT_STATE_CHANGED,
    SERVICE_RELOAD,
    SERVICE_TURN_ON,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import CoreState, Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv

from ..calls import controllable_by, targets_of
from ..const import DOMAIN, Json
from .groups import note_members, outline, scene_key
from .store import DATA_SNAPSHOTS, SnapshotStore, scenes_of, tokens_in
from .wishes import Activation, carry_out


async def watch_scenes(hass: HomeAssistant) -> None:
    """Load the snapshots, and listen for as long as Home Assistant runs."""
    store = hass.data[DATA_SNAPSHOTS] = SnapshotStore(hass)
    await store.load()
    watcher = _Watcher(hass, store)
    hass.bus.async_listen(EVENT_CALL_SERVICE, watcher.on_call, _is_scene_call)
    hass.bus.async_listen(EVENT_STATE_CHANGED, watcher.on_new_scene, _is_new_scene)
    for scene in scenes_of(hass):
        watcher.learn(scene, is_fresh=False)


@callback
def _is_scene_call(data: Mapping[str, Any]) -> bool:
    return bool(data.get(ATTR_DOMAIN) == Platform.SCENE)


@callback
def _is_new_scene(data: EventStateChangedData) -> bool:
    old = data["old_state"]
    is_scene = data["entity_id"].startswith(f"{Platform.SCENE}.")
    return is_scene and (old is None or old.state == STATE_UNAVAILABLE)


class _Watcher:
    def __init__(self, hass: HomeAssistant, store: SnapshotStore) -> None:
        self._hass = hass
        self._store = store
        # Saving one scene reloads them all. This tells which one has changed.
        self._outlines: dict[str, dict[str, str]] = {}

    async def on_call(self, event: Event) -> None:
        """Run ahead of the action itself. Home Assistant has validated its data by now."""
        action, data = event.data[ATTR_SERVICE], event.data[ATTR_SERVICE_DATA]
        if action in (SERVICE_TURN_ON, core_scenes.SERVICE_APPLY):
            await self._activate(action, data, event)
        elif action in (core_scenes.SERVICE_CREATE, SERVICE_RELOAD):
            for entry in self._hass.config_entries.async_loaded_entries(DOMAIN):
                entry.runtime_data.strips.seal()
        if action == core_scenes.SERVICE_CREATE:
            entity_ids = cv.entity_ids(data.get(core_scenes.CONF_SNAPSHOT, []))
            states = [state for each in entity_ids if (state := self._hass.states.get(each))]
            note_members(self._hass, f"{Platform.SCENE}.{data[core_scenes.CONF_SCENE_ID]}", states)

    @callback
    def on_new_scene(self, event: Event[EventStateChangedData]) -> None:
        for scene in scenes_of(self._hass):
            if scene.entity_id == event.data["entity_id"]:
                self.learn(scene, is_fresh=self._hass.state is CoreState.running)

    def learn(self, scene: core_scenes.HomeAssistantScene, is_fresh: bool) -> None:
        """Keep a scene's snapshots. `is_fresh` says that it may just have been saved."""
        states = scene.scene_config.states
        self._store.hold(tokens_in([dict(state.attributes) for state in states.values()]))
        if scene.from_service:
            return
        key = scene_key(scene)
        before = self._outlines.get(key, {})
        self._outlines[key] = {entity_id: outline(state) for entity_id, state in states.items()}
        if is_fresh and self._outlines[key] != before:
            note_members(self._hass, key, states.values())

    async def _activate(self, action: str, data: Json, event: Event) -> None:
        hass = self._hass
        may_control = await controllable_by(hass, event.context)
        transition_s = VALID_TRANSITION(data[ATTR_TRANSITION]) if ATTR_TRANSITION in data else None
        scenes: dict[str | None, Json]
        if action == core_scenes.SERVICE_APPLY:
            try:
                scenes = {None: core_scenes.STATES_SCHEMA(data[CONF_ENTITIES])}
            except probatio.Invalid:
                return
        else:
            targets = targets_of(hass, data, Platform.SCENE)
            scenes = {
                scene_key(scene): scene.scene_config.states
                for scene in scenes_of(hass)
                if scene.entity_id in targets and may_control(scene.entity_id)
            }
        for key, states in scenes.items():
            carry_out(
                hass, Activation(key, states.values(), transition_s, event.context, may_control)
            )
