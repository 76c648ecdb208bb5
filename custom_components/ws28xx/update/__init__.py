"""The update entity: a board's firmware against the one that the integration carries."""

from typing import Any, override

from homeassistant.components.update import (
    UpdateDeviceClass,
    UpdateEntity,
    UpdateEntityDescription,
    UpdateEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ..entity import BoardEntity
from ..runtime import Runtime, Ws28xxConfigEntry
from .bundle import Bundle
from .installer import install

PARALLEL_UPDATES = 0

FIRMWARE = UpdateEntityDescription(key="firmware", device_class=UpdateDeviceClass.FIRMWARE)


async def async_setup_entry(
    hass: HomeAssistant, entry: Ws28xxConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Give the board its update entity."""
    bundle = await hass.async_add_executor_job(Bundle.read)
    add_entities([FirmwareUpdate(entry.runtime_data, bundle)])


class FirmwareUpdate(BoardEntity, UpdateEntity):
    """Installs the firmware over the board's own session, with its trial and rollback."""

    _attr_supported_features = (
        UpdateEntityFeature.INSTALL
        | UpdateEntityFeature.PROGRESS
        | UpdateEntityFeature.RELEASE_NOTES
    )
    _attr_title = "ws28xx firmware"

    def __init__(self, runtime: Runtime, bundle: Bundle) -> None:
        """Offer the bundle's version."""
        super().__init__(runtime, FIRMWARE)
        self._keeper = runtime.keeper
        self._bundle = bundle
        self._attr_latest_version = bundle.version
        self._attr_release_summary = bundle.summary
        self._version_before_trial: str | None = None

    @property
    @override
    def available(self) -> bool:
        return super().available or bool(self.in_progress)

    @property
    @override
    def installed_version(self) -> str:
        return self._version_before_trial or str(self.board.description.summary["firmware"])

    @override
    async def async_release_notes(self) -> str:
        return self._bundle.notes

    @override
    async def async_install(self, version: str | None, backup: bool, **kwargs: Any) -> None:
        self._attr_in_progress = True
        self._version_before_trial = self.installed_version
        self._show_progress(0)
        try:
            await self._keeper.refresh()
            await install(self.hass, self.board, self._bundle, self._show_progress)
        finally:
            self._version_before_trial = self._attr_update_percentage = None

    def _show_progress(self, percent: int) -> None:
        if percent != self._attr_update_percentage:
            self._attr_update_percentage = percent
            self.async_write_ha_state()
