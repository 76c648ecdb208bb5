"""Whether a pixel stream is showing, and whether a strip is at its current limit."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory

from .const import STREAMING_KEY
from .entity import BoardEntity, PolledEntity, PushedEntity, platform_of
from .runtime import Runtime

PARALLEL_UPDATES = 0

STREAMING = BinarySensorEntityDescription(key="streaming", translation_key="streaming")
LIMITED = BinarySensorEntityDescription(
    key="limited",
    translation_key="limited",
    entity_category=EntityCategory.DIAGNOSTIC,
    entity_registry_enabled_default=False,
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    if runtime.board.description.accepts_streams:
        yield Streaming(runtime, STREAMING, STREAMING_KEY)
    for strip in runtime.board.description.strips:
        yield Limited(runtime, LIMITED, strip)


async_setup_entry = platform_of(_build)


class Streaming(PushedEntity, BinarySensorEntity):
    """On while the strips show a DDP stream."""

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.pushed.state)


class Limited(PolledEntity, BinarySensorEntity):
    """On while the current limit dims a strip."""

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.reading["limited"])
