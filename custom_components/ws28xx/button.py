"""Buttons for the board's actions that take no arguments."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EntityCategory

from .entity import BoardEntity, platform_of
from .runtime import Runtime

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


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for description in BUTTONS:
        yield ActionButton(runtime, description)
    if runtime.board.description.accepts_streams:
        yield ActionButton(runtime, END_STREAM)


async_setup_entry = platform_of(_build)


class ActionButton(BoardEntity, ButtonEntity):
    """Runs the action that its key names."""

    @override
    async def async_press(self) -> None:
        await self.board.call(self.entity_description.key)
