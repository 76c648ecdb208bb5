"""Saves and deletes palettes of the user's own, which are part of a board's settings."""

from collections.abc import Callable, Sequence

from homeassistant.exceptions import ServiceValidationError

from .colors import parse_color
from .const import DOMAIN, Json
from .description import Description

type Edit = Callable[[Json], None]


def spelled(settings: Json, name: str) -> str:
    """Return a name as the board has it. Case does not count, as it would not in speech."""
    return next((it for it in settings.get("palettes", ()) if it.lower() == name.lower()), name)


def saving(board: Description, name: str, colors: Sequence[object]) -> Edit:
    """Return the edit of the settings that adds or replaces a palette."""
    if board.own_palettes is None:
        raise _invalid("no_own_palettes", board=board.name)
    text = " ".join(bytes(parse_color(color)).hex() for color in colors)

    def edit(settings: Json) -> None:
        settings.setdefault("palettes", {})[spelled(settings, name)] = text

    return edit


def deleting(board: Description, name: str) -> Edit:
    """Return the edit of the settings that deletes a palette."""
    if spelled(board.settings, name) not in (board.own_palettes or ()):
        raise _invalid("no_such_palette", board=board.name, name=name)

    def edit(settings: Json) -> None:
        settings.get("palettes", {}).pop(spelled(settings, name), None)

    return edit


def _invalid(key: str, **placeholders: str) -> ServiceValidationError:
    return ServiceValidationError(
        translation_domain=DOMAIN, translation_key=key, translation_placeholders=placeholders
    )
