"""A form over one part of the board's settings. The board alone decides what is valid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import Selector

from ..const import Json

type Path = tuple[str | int, ...]

WHITE_KELVIN = {"warm_kelvin": 2700, "cool_kelvin": 6500}
# Settings that are a list, with an input for each item.
_LIST_DEFAULTS = {"white_balance": [1, 1, 1], "white_kelvin": list(WHITE_KELVIN.values())}


def _tidy(value: Any) -> Any:
    """Undo what the form adds: white space around text, and the `.0` of whole numbers."""
    if isinstance(value, str):
        return value.strip()
    return int(value) if isinstance(value, float) and value.is_integer() else value


@dataclass(frozen=True)
class Field:
    """One input. Its `path` leads to its setting, which by default has the same name.

    `default` is what the board uses while the setting is absent: it is shown, but not stored.
    A field that is `newer` than the first firmware appears only if the board lists its key.
    """

    name: str
    selector: Selector[Any]
    section: str | None = None
    required: bool = False
    path: Path = ()
    to_form: Callable[[Any], Any] = lambda value: value
    from_form: Callable[[Any], Any] = _tidy
    default: Any = None
    newer: bool = False

    def __post_init__(self) -> None:
        """Fill in the default path."""
        object.__setattr__(self, "path", self.path or (self.name,))

    def stored(self, settings: Json) -> Any:
        """Return this field's setting, or None if it is absent."""
        value: Any = settings
        for step in self.path:
            if isinstance(step, str) and step not in value:
                return None
            value = value[step]
        return value

    def read(self, settings: Json) -> Any:
        """Return what the input shows for these settings; None leaves it empty."""
        value = self.default if (stored := self.stored(settings)) is None else stored
        return None if value is None else self.to_form(value)


class Form:
    """Fields and their values, between the settings and Home Assistant's schemas."""

    def __init__(self, fields: Sequence[Field], settings: Json) -> None:
        """Start with the values that `settings` has."""
        self._fields = fields
        self._settings = settings
        self._initial = {field.name: field.read(settings) for field in fields}
        self.values = dict(self._initial)
        self._refused: Field | None = None

    def schema(self) -> probatio.Schema:
        """Return the inputs, filled with the present values."""
        groups: dict[str | None, dict[Any, Any]] = {None: {}}
        for field in self._fields:
            marker = probatio.Required if field.required else probatio.Optional
            value = self.values[field.name]
            hint = None if value is None else {"suggested_value": value}
            group = groups.setdefault(self._section_of(field), {})
            group[marker(field.name, description=hint)] = field.selector
        inputs = groups.pop(None)
        for name, group in groups.items():
            inputs[probatio.Optional(name)] = section(probatio.Schema(group), {"collapsed": True})
        return probatio.Schema(inputs)

    def take(self, user_input: Json) -> None:
        """Read a submitted form. A section that was not sent keeps its values."""
        for field in self._fields:
            name = self._section_of(field)
            if (group := user_input.get(name) if name else user_input) is not None:
                self.values[field.name] = group.get(field.name)

    def settings(self) -> dict[Path, Any]:
        """Return each field's setting by its path; None means the board's default."""
        return {field.path: self._setting(field) for field in self._fields}

    def _setting(self, field: Field) -> Any:
        if (entered := self.values[field.name]) is None:
            return None
        value = field.from_form(entered)
        # Left unstored, a chip's default goes on following the chip.
        return None if value == field.default != field.stored(self._settings) else value

    def blame(self, path: Sequence[str | int], own_path: Path) -> str:
        """Return the input that caused a refusal at `path`, or `base` if none did."""
        if tuple(path[: len(own_path)]) == own_path:
            inner = tuple(path[len(own_path) :])
            suspects = [
                field
                for field in self._fields
                if inner and field.path[: len(inner)] == inner[: len(field.path)]
            ]
        else:
            suspects = []
        if not suspects:
            # Of two that clash, the board names the later one, which may not be the one edited.
            suspects = [
                field
                for field in self._fields
                if field.path[-1] in path[-1:] and self._changed(field)
            ]
        suspects.sort(key=self._changed, reverse=True)
        self._refused = suspects[0] if suspects else None
        return self._refused.name if self._refused else "base"

    def _changed(self, field: Field) -> bool:
        return bool(self.values[field.name] != self._initial[field.name])

    def _section_of(self, field: Field) -> str | None:
        # The frontend shows no errors inside a section, so a refused field leaves its own.
        return None if field is self._refused else field.section


def write(settings: Json, values: dict[Path, Any]) -> None:
    """Put a form's settings into a strip or segment. What the form does not show stays."""
    groups: dict[str, dict[str | int, Any]] = {}
    for (key, *inner), value in values.items():
        if inner:
            groups.setdefault(str(key), {})[inner[0]] = value
        else:
            _put(settings, str(key), value)
    if relay := groups.get("relay"):
        given = {key: value for key, value in relay.items() if value is not None}
        _put(settings, "relay", given if "pin" in given else None)
    for key, defaults in _LIST_DEFAULTS.items():
        if entered := groups.get(key):
            items = [it if entered[at] is None else entered[at] for at, it in enumerate(defaults)]
            _put(settings, key, items if items != defaults else None)


def _put(settings: Json, key: str, value: Any) -> None:
    if value is None:
        settings.pop(key, None)
    else:
        settings[key] = value
