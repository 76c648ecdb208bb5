"""Estimated power and energy of each strip, and diagnostics."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    SIGNAL_STRENGTH_DECIBELS_MILLIWATT,
    EntityCategory,
    UnitOfElectricCurrent,
    UnitOfEnergy,
    UnitOfInformation,
    UnitOfPower,
)

from .entity import BoardEntity, PolledEntity, platform_of
from .runtime import Runtime

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class ReadingDescription(SensorEntityDescription):
    """A field of `status`, rounded so that noise does not reach the recorder."""

    field: str
    digits: int | None = None


STRIP_READINGS = (
    ReadingDescription(
        key="power",
        translation_key="power",
        field="power_w",
        digits=1,
        device_class=SensorDeviceClass.POWER,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfPower.WATT,
        entity_registry_visible_default=False,
        suggested_display_precision=1,
    ),
    ReadingDescription(
        key="energy",
        translation_key="energy",
        field="energy_wh",
        digits=1,
        device_class=SensorDeviceClass.ENERGY,
        # The board counts from zero at each boot, which this class takes for a new cycle.
        state_class=SensorStateClass.TOTAL_INCREASING,
        native_unit_of_measurement=UnitOfEnergy.WATT_HOUR,
        suggested_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        suggested_display_precision=3,
        entity_registry_visible_default=False,
    ),
    ReadingDescription(
        key="current",
        translation_key="current",
        field="current_ma",
        device_class=SensorDeviceClass.CURRENT,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
    ),
    ReadingDescription(
        key="frame_rate",
        translation_key="frame_rate",
        field="fps",
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
    ),
)

BOARD_READINGS = (
    ReadingDescription(
        key="signal_strength",
        field="rssi_dbm",
        device_class=SensorDeviceClass.SIGNAL_STRENGTH,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=SIGNAL_STRENGTH_DECIBELS_MILLIWATT,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
    ),
    *(
        ReadingDescription(
            key=key,
            translation_key=key,
            field=field,
            digits=-2,
            device_class=SensorDeviceClass.DATA_SIZE,
            state_class=SensorStateClass.MEASUREMENT,
            native_unit_of_measurement=UnitOfInformation.BYTES,
            suggested_unit_of_measurement=UnitOfInformation.KILOBYTES,
            suggested_display_precision=1,
            entity_category=EntityCategory.DIAGNOSTIC,
            entity_registry_enabled_default=False,
        )
        for key, field in (
            ("free_memory", "free_bytes"),
            ("system_memory", "system_bytes"),
            ("least_system_memory", "least_system_bytes"),
        )
    ),
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for description in BOARD_READINGS:
        yield Reading(runtime, description)
    for strip in runtime.board.description.strips:
        for description in STRIP_READINGS:
            yield Reading(runtime, description, strip)


async_setup_entry = platform_of(_build)


class Reading(PolledEntity, SensorEntity):
    """One number from the board's status."""

    entity_description: ReadingDescription

    @property
    @override
    def native_value(self) -> float | None:
        # Earlier firmware lacks some fields.
        value: float | None = self.reading.get(self.entity_description.field)
        return None if value is None else round(value, self.entity_description.digits)
