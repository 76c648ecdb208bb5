"""The switch that lets a board accept DDP pixel streams."""

from collections.abc import Iterator
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import BoardEntity, keep_entities
from .runtime import Runtime, Ws28xxConfigEntry

PARALLEL_UPDATES = 0

DDP = SwitchEntityDescription(
    key="ddp", translation_key="ddp", entity_category=EntityCategory.CONFIG
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up a board's switch."""
    keep_entities(hass, entry, async_add_entities, _build)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    yield AcceptStreams(runtime, DDP)


class AcceptStreams(BoardEntity, SwitchEntity):
    """The board's `ddp` setting."""

    @property
    @override
    def is_on(self) -> bool:
        return self.board.description.accepts_streams

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.board.edit_settings(lambda settings: settings.update(ddp=True))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.board.edit_settings(lambda settings: settings.update(ddp=False))
