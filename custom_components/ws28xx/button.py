"""Buttons for the board's actions that take no arguments."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import BoardEntity, keep_entities
from .runtime import Runtime, Ws28xxConfigEntry

PARALLEL_UPDATES = 0

BUTTONS = (
    ButtonEntityDescription(
        key="identify",
        device_class=ButtonDeviceClass.IDENTIFY,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
    ButtonEntityDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
    ),
)
END_STREAM = ButtonEntityDescription(key="end_stream", translation_key="end_stream")


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up a board's buttons."""
    keep_entities(hass, entry, async_add_entities, _build)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for description in BUTTONS:
        yield ActionButton(runtime, description)
    if runtime.board.description.accepts_streams:
        yield ActionButton(runtime, END_STREAM)


class ActionButton(BoardEntity, ButtonEntity):
    """Runs the action that its key names."""

    @override
    async def async_press(self) -> None:
        await self.board.call(self.entity_description.key)
