"""The switch that lets a board accept DDP pixel streams."""

from collections.abc import Iterator
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory

from .entity import BoardEntity, platform_of
from .runtime import Runtime

PARALLEL_UPDATES = 0

DDP = SwitchEntityDescription(
    key="ddp", translation_key="ddp", entity_category=EntityCategory.CONFIG
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    yield AcceptStreams(runtime, DDP)


async_setup_entry = platform_of(_build)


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
