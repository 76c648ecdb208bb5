"""Moves a light's devices and entities from one unique id to another.

They keep their entity ids, names, areas and history. An erased board gives out the same ids
again, so the lights that it has lost are set aside under ids that no board can have.
"""

import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN, SET_ASIDE
from ..devices import devices_of, reidentify, retire
from .archive import Place


class Registrations:
    """The registries' entries for one board. Those that are moved must not be loaded."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Work under the MAC that the entry has now."""
        self._devices = dr.async_get(hass)
        self._entities = er.async_get(hass)
        self._entry_id = entry.entry_id
        self._mac = str(entry.unique_id)

    def is_set_aside(self, number: str, place: Place) -> bool:
        """Return whether a light of that lost backup is still waiting."""
        prefix = f"{self._aside(number)}_{place[-1]}_"
        entities = er.async_entries_for_config_entry(self._entities, self._entry_id)
        return any(entity.unique_id.startswith(prefix) for entity in entities) or (
            _identifier(self._aside(number), place) in self._devices_by_identifier()
        )

    @callback
    def set_aside(self, number: str, place: Place) -> None:
        """Free a light's id for whichever light has it now."""
        self._move(self._mac, place, self._aside(number), place)

    @callback
    def bring_back(self, number: str, place: Place, new_place: Place) -> None:
        """Give a waiting light's devices and entities to a light of the board."""
        self._move(self._aside(number), place, self._mac, new_place)

    @callback
    def discard(self, number: str) -> None:
        """Remove what is still waiting of a lost backup."""
        prefix = f"{self._aside(number)}_"
        for entity in er.async_entries_for_config_entry(self._entities, self._entry_id):
            if entity.unique_id.startswith(prefix):
                self._entities.async_remove(entity.entity_id)
        for identifier, device in self._devices_by_identifier().items():
            if identifier.startswith(prefix):
                retire(self._devices, device)

    @callback
    def forget_removed_lights(self) -> None:
        """Keep the registry from giving a removed light's entity ids to the next with its id."""
        for key in list(self._entities.deleted_entities):
            _, platform, unique_id = key
            if platform == DOMAIN and re.match(rf"{self._mac}_\d+_", unique_id):
                del self._entities.deleted_entities[key]

    @callback
    def change_mac(self, mac: str) -> None:
        """Hand everything to another board."""
        self._rename_entities(self._mac, mac)
        for identifier, device in self._devices_by_identifier().items():
            reidentify(self._devices, device, identifier.replace(self._mac, mac, 1))
            if identifier == self._mac:
                connections = {(dr.CONNECTION_NETWORK_MAC, mac)}
                self._devices.async_update_device(device.id, new_connections=connections)
        self._mac = mac

    def _aside(self, number: str) -> str:
        return f"{self._mac}{SET_ASIDE}{number}"

    def _move(self, owner: str, place: Place, new_owner: str, new_place: Place) -> None:
        self._rename_entities(f"{owner}_{place[-1]}_", f"{new_owner}_{new_place[-1]}_")
        if device := self._devices_by_identifier().get(_identifier(owner, place)):
            reidentify(self._devices, device, _identifier(new_owner, new_place))

    def _rename_entities(self, prefix: str, new_prefix: str) -> None:
        for entity in er.async_entries_for_config_entry(self._entities, self._entry_id):
            if entity.unique_id.startswith(prefix):
                unique_id = new_prefix + entity.unique_id.removeprefix(prefix)
                self._entities.async_update_entity(entity.entity_id, new_unique_id=unique_id)

    def _devices_by_identifier(self) -> dict[str, dr.AnyDeviceEntry]:
        return devices_of(self._devices, self._entry_id)


def _identifier(owner: str, place: Place) -> str:
    return "_".join((owner, *map(str, place)))
