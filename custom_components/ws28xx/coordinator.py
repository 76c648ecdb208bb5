"""Polls what the board does not push: power, energy and diagnostics."""

from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from .board import Board
from .const import DOMAIN, LOGGER, Json
from .errors import BoardError
from .issues import report_notices

# Power changes with every frame of an effect, so this is also the recorder's rate.
POLL_INTERVAL = timedelta(seconds=30)
# After a change, long enough for an ordinary fade to end.
SETTLE_S = 3


class StatusCoordinator(DataUpdateCoordinator[Json | None]):
    """Holds the answer to `status`, or None while the board is away."""

    config_entry: ConfigEntry

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, board: Board) -> None:
        """Poll on a timer, and as soon as the board returns or changes."""
        self._settling = Debouncer[Any](hass, LOGGER, cooldown=SETTLE_S, immediate=False)
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=f"{entry.title} status",
            update_interval=POLL_INTERVAL,
            request_refresh_debouncer=self._settling,
        )
        self._board = board
        entry.async_on_unload(board.listen(self._on_board_change))

    @callback
    def refresh_when_settled(self) -> None:
        """Read the power again shortly, since a light has changed."""
        self._settling.async_schedule_call()

    @callback
    def _on_board_change(self) -> None:
        self.config_entry.async_create_background_task(
            self.hass, self.async_refresh(), f"{DOMAIN} {self._board.mac} status"
        )

    @override
    async def _async_update_data(self) -> Json | None:
        if not self._board.connected:
            return None
        try:
            status = await self._board.read("status")
        except BoardError as error:
            # The link logs an absence; only a board that is there and fails is news.
            if not self._board.connected:
                return None
            raise UpdateFailed(
                translation_domain=DOMAIN,
                translation_key=error.key,
                translation_placeholders=error.placeholders,
            ) from error
        report_notices(self.hass, self.config_entry, status["notices"])
        return status
