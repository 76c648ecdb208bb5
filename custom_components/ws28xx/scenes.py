"""Finishes a scene in which a saved look comes or goes.

That makes the board move speed, intensity and palette. A scene sends all its calls at once and
skips the entities that it finds right, so by itself it would leave those where the look put them.
"""

from collections.abc import Mapping

from homeassistant.components.light import ATTR_EFFECT
from homeassistant.components.scene import DATA_COMPONENT as SCENES
from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.state import async_reproduce_state


async def restore_controls(
    hass: HomeAssistant, light: er.RegistryEntry, effect: str, context: Context
) -> None:
    """If a scene has just given the light this effect, set its board's controls once more."""
    scene = _latest_scene(hass, context)
    # A script's later steps have the context of its scene too.
    if light.entity_id not in scene or scene[light.entity_id].attributes.get(ATTR_EFFECT) != effect:
        return
    assert light.config_entry_id is not None
    controls = [
        scene[entity.entity_id]
        for entity in er.async_entries_for_config_entry(er.async_get(hass), light.config_entry_id)
        if entity.entity_id in scene
        and entity.domain in (Platform.NUMBER, Platform.SELECT)
        and entity.entity_category is None
    ]
    await async_reproduce_state(hass, controls, context=context)


def _latest_scene(hass: HomeAssistant, context: Context) -> Mapping[str, State]:
    """Return the states in the scene that was started last in this context, if there is one."""
    started = [each for each in hass.states.async_all(Platform.SCENE) if each.context == context]
    if not started:
        return {}
    entity = hass.data[SCENES].get_entity(max(started, key=lambda each: each.state).entity_id)
    # Other integrations' scenes live on their hubs, and have no such attribute.
    return getattr(getattr(entity, "scene_config", None), "states", {})
