"""A scene holds a group's state and not its members'. This notes theirs as the scene is made."""

from collections.abc import Iterable, Mapping

from homeassistant.components.homeassistant.scene import HomeAssistantScene
from homeassistant.const import ATTR_ENTITY_ID, STATE_OFF, STATE_ON, Platform
from homeassistant.core import HomeAssistant, State, split_entity_id
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.json import json_dumps

from ..const import DOMAIN, Json
from .snapshot import ATTR_SNAPSHOT
from .store import DATA_SNAPSHOTS, tokens_in

_STANDARD = ("brightness", "effect", "color_mode", "color_temp_kelvin", "rgb_color", "rgbw_color")


def members_of(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return the lights in a group and in the groups within it. Anything else has none."""
    found, waiting = {entity_id: None}, [entity_id]
    while waiting:
        state = hass.states.get(waiting.pop())
        if state and state.domain in (Platform.LIGHT, "group"):
            members = state.attributes.get(ATTR_ENTITY_ID)
            if isinstance(members, list | tuple):
                waiting += [member for member in members if member not in found]
                found |= dict.fromkeys(members)
    return [each for each in list(found)[1:] if split_entity_id(each)[0] == Platform.LIGHT]


def scene_key(scene: HomeAssistantScene) -> str:
    """Return a name for a scene that outlasts renaming it."""
    return scene.unique_id or scene.entity_id


def outline(state: State) -> str:
    """Return a light's standard attributes, the same from YAML as from the state machine."""
    return json_dumps([state.state, *(state.attributes.get(name) for name in _STANDARD)])


def note_members(hass: HomeAssistant, key: str, states: Iterable[State]) -> None:
    """Note our lights in each group that a scene holds just as the group is now."""
    store = hass.data[DATA_SNAPSHOTS]
    before = store.groups.get(key, {})
    noted: Json = {}
    for saved in states:
        live = hass.states.get(saved.entity_id)
        members = _our_members(hass, saved.entity_id)
        if members and live and live.state == STATE_ON and outline(live) == outline(saved):
            noted[saved.entity_id] = {"group": outline(saved), "members": members}
        elif saved.entity_id in before:
            noted[saved.entity_id] = before[saved.entity_id]
    if noted != before:
        store.groups[key] = noted
        store.hold(tokens_in(noted))
        store.save_within()


def noted_members(hass: HomeAssistant, key: str | None, group: State) -> Mapping[str, State]:
    """Return how a group's members were when the scene was made, by entity id."""
    noted = hass.data[DATA_SNAPSHOTS].groups.get(key or "", {}).get(group.entity_id)
    if not noted or noted["group"] != outline(group):
        return {}
    return {
        entity_id: State(entity_id, STATE_ON if token else STATE_OFF, {ATTR_SNAPSHOT: token})
        for entity_id, token in noted["members"].items()
    }


def _our_members(hass: HomeAssistant, entity_id: str) -> dict[str, str | None]:
    registry = er.async_get(hass)
    return {
        member: state.attributes.get(ATTR_SNAPSHOT)
        for member in members_of(hass, entity_id)
        if (entry := registry.async_get(member))
        and entry.platform == DOMAIN
        and (state := hass.states.get(member))
        and state.state in (STATE_ON, STATE_OFF)
    }
