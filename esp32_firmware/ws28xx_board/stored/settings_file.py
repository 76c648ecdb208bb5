"""The settings on the flash, and their last good copy."""

import json

from ws28xx_board import storage
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields

_FILE = "settings.json"
_COPY = "settings.bak"


def load(soc: str) -> "tuple[Fields, str]":
    """The best settings there are, and what went wrong if those are not the newest."""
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
    storage.write(_FILE, json.dumps(settings))
    keep_copy(settings)


def keep_copy(settings: "Fields") -> None:
    """Call this with settings that have proved to work."""
    try:
        if _read(_COPY) == settings:
            return
    except Refusal:
        pass
    try:
        storage.write(_COPY, json.dumps(settings))
    except Refusal:
        pass  # The flash is full. An older copy is still better than none.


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
