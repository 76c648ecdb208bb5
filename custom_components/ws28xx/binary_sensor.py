"""Wall switches and motion sensors, and whether a stream shows or a current limit acts."""

from collections.abc import Iterator
from typing import override

from aioesphomeapi import BinarySensorState
from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory

from .const import STREAMING_KEY
from .entity import BoardEntity, PolledEntity, PushedEntity, platform_of
from .inputs import InputEntity
from .runtime import Runtime

PARALLEL_UPDATES = 0

STREAMING = BinarySensorEntityDescription(key="streaming", translation_key="streaming")
LIMITED = BinarySensorEntityDescription(
    key="limited",
    translation_key="limited",
    entity_category=EntityCategory.DIAGNOSTIC,
    entity_registry_enabled_default=False,
)
SWITCH = BinarySensorEntityDescription(key="switch", translation_key="switch")
MOTION = BinarySensorEntityDescription(key="motion", device_class=BinarySensorDeviceClass.MOTION)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    if runtime.board.description.accepts_streams:
        yield Streaming(runtime, STREAMING, STREAMING_KEY)
    for strip in runtime.board.description.strips:
        yield Limited(runtime, LIMITED, strip)
    for settings in runtime.board.description.inputs.values():
        if settings["kind"] != "button":
            yield Contact(runtime, MOTION if settings["kind"] == "motion" else SWITCH, settings)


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


class Contact(InputEntity, BinarySensorEntity):
    """On while a switch is closed, or a sensor sees motion."""

    @property
    @override
    def is_on(self) -> bool | None:
        pushed = self.board.states.get(self.key)
        return pushed.state if isinstance(pushed, BinarySensorState) else None
