"""The strips of one board, as they come and go."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..board import Board
from ..description import Light
from .strip import SETTLED, Strip


class Strips:
    """The strips of one board."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, board: Board) -> None:
        """Follow the board's description. Entities must listen to it after this does."""
        self._hass = hass
        self._entry = entry
        self._board = board
        self._strips: dict[int, Strip] = {}
        self._update()
        entry.async_on_unload(board.listen(self._update))
        entry.async_on_unload(self._close)

    def of(self, light: Light) -> Strip:
        """Return the strip that a light is, or is part of."""
        return self._strips[light.strip["id"]]

    @callback
    def listen(self, light: Light, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Be called when a light's strip has sent all its states, and the tokens match them."""
        signal = SETTLED.format(self._entry.entry_id, light.id)
        return async_dispatcher_connect(self._hass, signal, listener)

    @callback
    def seal(self) -> None:
        """Fix what all tokens stand for."""
        for strip in self._strips.values():
            strip.seal()

    @callback
    def _update(self) -> None:
        # A removed strip stays, closed, for as long as its entities may ask for it.
        present = {strip.id: strip for strip in self._board.description.strips}
        for strip_id in self._strips.keys() - present.keys():
            self._strips[strip_id].close()
        for strip in present.values():
            if strip.id not in self._strips:
                self._strips[strip.id] = Strip(self._hass, self._entry, self._board, strip)
            self._strips[strip.id].describe(strip)

    @callback
    def _close(self) -> None:
        for strip in self._strips.values():
            strip.close()
