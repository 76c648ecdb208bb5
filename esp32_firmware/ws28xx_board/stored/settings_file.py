"""The settings on the flash, and their last good copy."""

import json

from ws28xx_board import storage
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_FILE = "settings.json"
_COPY = "settings.bak"


def in_use(board: "Board") -> "Fields":
    """A board with nothing to report runs on the file as it stands, and needs no validator."""
    if not board.notices:
        try:
            return _read(_FILE)
        except Refusal:
            pass
    return load(board.soc)[0]


def without_secrets(settings: "Fields") -> "Fields":
    return {key: value for key, value in settings.items() if key not in ("wifi", "api_key")}


def load(soc: str) -> "tuple[Fields, str]":
    """The best settings there are, and what went wrong if those are not the newest."""
    from ws28xx_board.settings.validate import validate

    try:
        return validate(_read(_FILE), soc)[0], ""
    except Refusal as refusal:
        problem = refusal.message
    try:
        return validate(_read(_COPY), soc)[0], problem + ". The last good copy is in use"
    except Refusal:
        pass
    # Keep the board reachable, so that its strips can be set again.
    for name in (_FILE, _COPY):
        try:
            raw = _read(name)
            reachable = {key: raw.get(key) for key in ("wifi", "api_key", "next_id")}
            return validate(reachable, soc)[0], problem + ". The board runs without strips"
        except Refusal:
            pass
    return validate({}, soc)[0], problem


def save(settings: "Fields") -> None:
    """Call this with settings that have proved to work."""
    _write(_FILE, settings)
    try:
        _write(_COPY, settings)
    except Refusal:
        pass  # The flash is full. An older copy is still better than none.


def _write(name: str, settings: "Fields") -> None:
    try:
        if _read(name) == settings:
            return
    except Refusal:
        pass
    storage.write(name, json.dumps(settings))


def _read(name: str) -> "Fields":
    storage.quiet()
    try:
        with open(name) as file:
            raw = json.load(file)
        if isinstance(raw, dict):
            return raw
    except OSError:
        raise Refusal("The board has no settings") from None
    except (ValueError, MemoryError):
        pass
    raise Refusal("The settings file is damaged")
