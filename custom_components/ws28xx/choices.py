"""Offers the boards' effects, palettes and looks as dropdowns in the action editor."""

from copy import deepcopy
from pathlib import Path

from homeassistant.components.light import EFFECT_OFF
from homeassistant.const import ATTR_DOMAIN, ATTR_SERVICE, EVENT_SERVICE_REGISTERED
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.service import async_set_service_schema
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.yaml import load_yaml_dict

from .board import Board
from .const import BOARD_EFFECT_NONE, DOMAIN, Json

# By action and field: the board's lists from which it is chosen.
SOURCES: dict[str, dict[str, tuple[str, ...]]] = {
    "set_light": {"effect": ("effects", "looks"), "palette": ("palettes",)},
    "wipe": {"effect": ("effects", "looks")},
    "delete_look": {"name": ("looks",)},
    "delete_palette": {"name": ("own_palettes",)},
}

DATA_CHOICES: HassKey[Choices] = HassKey(f"{DOMAIN}_choices")


class Choices:
    """Keeps the actions' descriptions up to date with the names on all boards."""

    def __init__(self, hass: HomeAssistant, descriptions: Json) -> None:
        """Start from the descriptions in services.yaml."""
        self._hass = hass
        self._offered = descriptions
        self._boards: list[Board] = []

    @callback
    def follow(self, board: Board) -> CALLBACK_TYPE:
        """Offer a board's names, until the function that this returns is called."""
        self._boards.append(board)
        self._update()
        stop_listening = board.listen(self._update)

        @callback
        def stop() -> None:
            stop_listening()
            self._boards.remove(board)
            self._update()

        return stop

    @callback
    def _update(self) -> None:
        for action, fields in SOURCES.items():
            description = deepcopy(self._offered[action])
            for field, sources in fields.items():
                choice = {"options": self._options(sources), "custom_value": True}
                description["fields"][field]["selector"] = {"select": choice}
            if description != self._offered[action]:
                self._offered[action] = description
                async_set_service_schema(self._hass, DOMAIN, action, description)
                # Open pages read the descriptions again only after this event.
                self._hass.bus.async_fire(
                    EVENT_SERVICE_REGISTERED, {ATTR_DOMAIN: DOMAIN, ATTR_SERVICE: action}
                )

    def _options(self, sources: tuple[str, ...]) -> list[str]:
        names = (
            name
            for source in sources
            for board in self._boards
            for name in _names(board, source)
            if (source, name) != ("effects", BOARD_EFFECT_NONE)
        )
        return [EFFECT_OFF] * ("effects" in sources) + list(dict.fromkeys(names))


def _names(board: Board, source: str) -> list[str]:
    if source == "own_palettes":
        return list(board.description.own_palettes or ())
    return list(board.description.summary.get(source, ()))


async def async_setup(hass: HomeAssistant) -> None:
    """Read the descriptions that the names go into."""
    path = Path(__file__).with_name("services.yaml")
    hass.data[DATA_CHOICES] = Choices(hass, await hass.async_add_executor_job(load_yaml_dict, path))
