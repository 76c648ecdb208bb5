"""The settings on the flash, their last good copy, and those that last proved to work."""

import json

from ws28xx_board.errors import Refusal
from ws28xx_board.system import flash, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_FILE = "settings.json"
_COPY = "settings.bak"
_BEFORE_TRIAL = "settings.old"


def in_use(board: "Board") -> "Fields":
    """A board with nothing to report runs on the file as it stands, and needs no validator."""
    if not board.notices:
        try:
            return _read(_FILE)
        except Refusal:
            pass
    settings = load(board.soc)[0]
    earlier = board.taken_back and before_trial(board.soc)
    return taken_back(settings, earlier) if earlier else settings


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
    _write(_FILE, settings)
    try:
        _write(_COPY, settings)
    except Refusal:
        pass  # The flash is full. An older copy is still better than none.


def amend(key: str, value: object) -> None:
    """Change one key in every copy, so that neither damage nor a failed trial takes it back."""
    is_stored = False
    for name in (_BEFORE_TRIAL, _COPY, _FILE):
        raw = writing.read_json(name)
        if (raw and (name != _BEFORE_TRIAL or key in raw)) or (name == _FILE and not is_stored):
            raw[key] = value
            writing.write(name, json.dumps(raw))
            is_stored = name != _BEFORE_TRIAL


def begin_trial(proved: "Fields", replaces: bool) -> None:
    """Keep `proved` to go back to. Without `replaces`, any that are kept already stay."""
    if replaces or not writing.read_json(_BEFORE_TRIAL):
        _write(_BEFORE_TRIAL, {key: proved[key] for key in proved if key != "api_key"})


def end_trial() -> None:
    writing.remove(_BEFORE_TRIAL)


def before_trial(soc: str) -> "Fields | None":
    """The settings that last proved to work, while newer ones are on trial."""
    raw = writing.read_json(_BEFORE_TRIAL)
    if not raw:
        return None
    from ws28xx_board.settings.validate import validate

    try:
        return validate(raw, soc)[0]
    except Refusal:
        return None


def taken_back(settings: "Fields", earlier: "Fields") -> "Fields":
    """A key is never taken back, no id is given twice, and Wi-Fi has a fallback of its own."""
    lasting = ("api_key", "next_id", "wifi")
    merged = {key: earlier[key] for key in earlier if key not in lasting}
    merged.update({key: settings[key] for key in lasting if key in settings})
    return merged


def _write(name: str, settings: "Fields") -> None:
    try:
        if _read(name) == settings:
            return
    except Refusal:
        pass
    writing.write(name, json.dumps(settings))


def _read(name: str) -> "Fields":
    flash.quiet()
    try:
        with open(name) as file:
            raw = json.load(file)
        if isinstance(raw, dict):
            return raw
    except OSError:
        raise Refusal("The board has no settings") from None
    except ValueError:
        pass
    raise Refusal("The settings file is damaged")
