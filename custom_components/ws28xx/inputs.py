"""What the entities of a board's buttons, switches and motion sensors share."""

from typing import override

from homeassistant.core import callback
from homeassistant.helpers.entity import EntityDescription

from .const import KEYS_PER_LIGHT, Json
from .entity import BoardEntity
from .runtime import Runtime


class InputEntity(BoardEntity):
    """It belongs to the board's device, and has the name in the board's settings."""

    def __init__(self, runtime: Runtime, description: EntityDescription, settings: Json) -> None:
        """Follow the input with those settings."""
        super().__init__(runtime, description)
        self._settings = settings
        self._attr_unique_id = f"{self.board.mac}_{settings['id']}_{description.key}"
        self.key = settings["id"] * KEYS_PER_LIGHT

    @property
    @override
    def name(self) -> str:
        return str(self.board.description.inputs.get(self._settings["id"], self._settings)["name"])

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.board.listen(self._on_push, self.key))

    @callback
    def _on_push(self) -> None:
        self._on_change()
