"""What can be read from an action's call before Home Assistant hands it to the entities."""

from collections.abc import Callable
from functools import partial

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import Context, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from .const import Json

_TARGET = probatio.Schema(cv.ENTITY_SERVICE_FIELDS, extra=probatio.REMOVE_EXTRA)


def targets_of(hass: HomeAssistant, data: Json, domain: str) -> set[str]:
    """Return the entities of a domain that a call names, by any kind of target."""
    target = _TARGET(data)
    everything = set(hass.states.async_entity_ids(domain))
    if target.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return everything
    selected = async_extract_referenced_entity_ids(hass, TargetSelection(target))
    return everything & (selected.referenced | selected.indirectly_referenced)


async def controllable_by(hass: HomeAssistant, context: Context) -> Callable[[str], bool]:
    """Return a test of whether the caller may control an entity."""
    if context.user_id is None:
        return lambda _: True
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        return lambda _: False
    if user.is_admin:
        return lambda _: True
    return partial(user.permissions.check_entity, key=POLICY_CONTROL)
