"""Mirrors a board in the device registry: the board, its strips, and their segments."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from .backup.archive import Archive
from .board import Board
from .const import DOMAIN, SET_ASIDE
from .description import Light

# A device's page has no other way to the gear icon, behind which strips are edited.
OPTIONS_URL = f"homeassistant://config/integrations/integration/{DOMAIN}"


def devices_of(registry: dr.DeviceRegistry, entry_id: str) -> dict[str, dr.AnyDeviceEntry]:
    """Return an entry's devices by their identifiers, the segments first."""
    devices: list[dr.AnyDeviceEntry] = [
        *dr.async_child_entries_for_config_entry(registry, entry_id),
        *dr.async_entries_for_config_entry(registry, entry_id),
    ]
    return {identifier: device for device in devices for _, identifier in device.identifiers}


@callback
def reidentify(registry: dr.DeviceRegistry, device: dr.AnyDeviceEntry, identifier: str) -> None:
    """Give a device another identifier."""
    if isinstance(device, dr.ChildDeviceEntry):
        registry.async_update_child_device(device.id, new_identifiers={(DOMAIN, identifier)})
    else:
        registry.async_update_device(device.id, new_identifiers={(DOMAIN, identifier)})


@callback
def retire(registry: dr.DeviceRegistry, device: dr.AnyDeviceEntry) -> None:
    """Remove a device for good. The registry revives one whose identifier comes back."""
    reidentify(registry, device, f"retired_{device.id}")
    registry.async_remove_device(device.id)


class Devices:
    """The registry's entries for one board."""

    board: dr.DeviceEntry

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, board: Board, archive: Archive
    ) -> None:
        """Register nothing yet."""
        self.lights: dict[int, dr.AnyDeviceEntry] = {}
        self._registry = dr.async_get(hass)
        self._entry_id = entry.entry_id
        self._board = board
        self._archive = archive

    @callback
    def update(self) -> None:
        """Add, rename and remove devices until they match the board's description."""
        description = self._board.description
        self.board = self._registry.async_get_or_create(
            config_entry_id=self._entry_id,
            configuration_url=OPTIONS_URL,
            connections={(dr.CONNECTION_NETWORK_MAC, self._board.mac)},
            identifiers={(DOMAIN, self._board.mac)},
            manufacturer="Espressif",
            model=description.summary["soc"].upper().replace("ESP32", "ESP32-").rstrip("-"),
            name=description.name,
            sw_version=description.summary["firmware"],
        )
        self.lights = {}
        before = devices_of(self._registry, self._entry_id)
        known = {device.id for device in before.values()}
        for light in description.lights.values():
            register = self._register_strip if light.is_strip else self._register_segment
            device = register(light)
            if device.id not in known and device.created_at.timestamp() < self._archive.ids_since:
                # The registry has revived a light that had this id before the board was erased.
                retire(self._registry, device)
                device = register(light)
            self.lights[light.id] = device

        current = {self.board.id, *(device.id for device in self.lights.values())}
        for identifier, device in before.items():
            if device.id not in current and SET_ASIDE not in identifier:
                self._registry.async_remove_device(device.id)

    def _register_strip(self, strip: Light) -> dr.AnyDeviceEntry:
        return self._registry.async_get_or_create(
            config_entry_id=self._entry_id,
            identifiers={(DOMAIN, f"{self._board.mac}_{strip.id}")},
            configuration_url=OPTIONS_URL,
            hw_version=f"GPIO{strip.settings['pin']}, {strip.settings['pixels']} px",
            model=strip.chip["name"],
            name=strip.name,
            via_device_id=self.board.id,
        )

    def _register_segment(self, segment: Light) -> dr.AnyDeviceEntry:
        strip_id = segment.strip["id"]
        return self._registry.async_get_or_create_child(
            config_entry_id=self._entry_id,
            # The registry cannot move a child, so under another strip it is another device.
            identifiers={(DOMAIN, f"{self._board.mac}_{strip_id}_{segment.id}")},
            name=segment.name,
            parent_device_id=self.lights[strip_id].id,
        )
