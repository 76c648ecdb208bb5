"""What all entities share, and how they come and go with the board's strips."""

from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from typing import Any, override

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback, split_entity_id
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.entity_platform import (
    AddConfigEntryEntitiesCallback,
    async_get_current_platform,
)

from .const import SET_ASIDE, Json
from .description import Light
from .runtime import Runtime, Ws28xxConfigEntry
from .scenes.strip import Strip


class BoardEntity(Entity):
    """An entity of the board, or of one of its lights if that is given."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(
        self, runtime: Runtime, description: EntityDescription, light: Light | None = None
    ) -> None:
        """Join the device of the light or the board."""
        self.entity_description = description
        self.board = runtime.board
        self.status = runtime.status
        self.strips = runtime.strips
        self._light = light
        owner = f"{self.board.mac}_{light.id}" if light else self.board.mac
        self._attr_unique_id = f"{owner}_{description.key}"
        self.device_entry = runtime.devices.lights[light.id] if light else runtime.devices.board

    @property
    def light(self) -> Light:
        """The light's present settings, or its last ones while it is being removed."""
        assert self._light is not None
        return self.board.description.lights.get(self._light.id, self._light)

    @property
    def strip(self) -> Strip:
        """The strip that the light is, or is part of."""
        return self.strips.of(self.light)

    @property
    @override
    def available(self) -> bool:
        return self.board.connected

    @override
    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.board.listen(self._on_change))

    @callback
    def _on_change(self) -> None:
        # The same change may just have removed this entity.
        if self.registry_entry is not None:
            self.async_write_ha_state()

    async def set_light(self, **request: Any) -> None:
        """Change this entity's light."""
        await self.strip.set_light(self.light, request, self._context)


class PushedEntity(BoardEntity):
    """A view of one state that the board pushes."""

    def __init__(
        self, runtime: Runtime, description: EntityDescription, key: int, light: Light | None = None
    ) -> None:
        """Follow the state with that API key."""
        super().__init__(runtime, description, light)
        self._key = key

    @property
    def pushed(self) -> Any:
        """The latest state, of the class that aioesphomeapi has for this kind of entity."""
        return self.board.states.get(self._key)

    @property
    @override
    def available(self) -> bool:
        return super().available and self.pushed is not None

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._follow_state())

    def _follow_state(self) -> CALLBACK_TYPE:
        return self.board.listen(self._on_change, self._key)


class PolledEntity(BoardEntity):
    """A view of the polled status."""

    @property
    def reading(self) -> Json:
        """The status of this entity's strip or board; empty if there is none."""
        status = self.status.data
        if status is None or self._light is None:
            return status or {}
        return next((strip for strip in status["strips"] if strip["id"] == self._light.id), {})

    @property
    @override
    def available(self) -> bool:
        return super().available and self.status.last_update_success and bool(self.reading)

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.status.async_add_listener(self._on_change))

    async def async_update(self) -> None:
        """Answer `homeassistant.update_entity` with a fresh reading."""
        await self.status.async_refresh()


def find_entity(hass: HomeAssistant, entity_id: str) -> BoardEntity | None:
    """Return the entity with that id, if it is one of ours."""
    component = hass.data.get(DATA_INSTANCES, {}).get(split_entity_id(entity_id)[0])
    entity = component and component.get_entity(entity_id)
    return entity if isinstance(entity, BoardEntity) else None


type _Build = Callable[[Runtime], Iterable[BoardEntity]]


def platform_of(build: _Build) -> Callable[..., Awaitable[None]]:
    """Return an `async_setup_entry` whose entities stay equal to what `build` yields."""
    return partial(_keep_entities, build)


async def _keep_entities(
    build: _Build,
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    registry = er.async_get(hass)
    domain = async_get_current_platform().domain
    added: set[tuple[str | None, str]] = set()

    @callback
    def update() -> None:
        nonlocal added
        wanted = {
            (entity.unique_id, entity.device_entry.id): entity
            for entity in build(entry.runtime_data)
            if entity.device_entry
        }
        unique_ids = {unique_id for unique_id, _ in wanted}
        for registered in er.async_entries_for_config_entry(registry, entry.entry_id):
            is_kept = registered.unique_id in unique_ids or SET_ASIDE in registered.unique_id
            if registered.domain == domain and not is_kept:
                registry.async_remove(registered.entity_id)
        new = [entity for identity, entity in wanted.items() if identity not in added]
        added = set(wanted)
        if new:
            add_entities(new)

    update()
    entry.async_on_unload(entry.runtime_data.board.listen(update))
