"""Checks for values from outside: settings, requests and stored files.

A schema maps each key to `(check, *limits)`. A check returns the value in its normal form, or
raises a Refusal whose message reads on from the key's name.
"""

from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ws28xx_board.errors import Path

    Fields = dict[str, Any]
    Schema = dict[str, tuple[Any, ...]]

MAX_ID = 1_000_000
MAX_PIXELS = 4096
MAX_LOOKS = 32
MAX_OWN_EFFECTS = 16
MAX_SOURCE_BYTES = 4000  # of one of them


def read(
    raw: object,
    schema: "Schema",
    required: "Sequence[str]" = (),
    path: "Path" = (),
    subject: str = "",
) -> "Fields":
    """The checked values of `raw`. A null counts as left out."""
    if not isinstance(raw, dict):
        raise Refusal(subject + "expected keys with values", path)
    values = {}
    for key, value in raw.items():
        rule = schema.get(key)
        if not rule:
            raise Refusal(f"{subject}unknown key {shown(key)}", path + (key,), choices=list(schema))
        if value is not None:
            try:
                values[key] = rule[0](value, *rule[1:])
            except Refusal as wrong:
                message = f"{subject}{key} {wrong.message}"
                raise Refusal(message, path + (key,), wrong.code, wrong.choices) from None
    for key in required:
        if key not in values:
            raise Refusal(f"{subject}{key} is missing", path + (key,))
    return values


def shown(value: object) -> str:
    if isinstance(value, (list, dict)):
        return "a list" if isinstance(value, list) else "a mapping"
    return "'" + str(value)[:40] + "'"


def number(value: "Any", low: float, high: float) -> "Any":
    parsed: Any = _spelled_number(value) if isinstance(value, str) else value
    # Written so that NaN fails too.
    if type(parsed) not in (int, float) or not low <= parsed <= high:
        raise Refusal(f"must be a number from {low} to {high}, not {shown(value)}")
    return int(parsed) if parsed == int(parsed) else parsed


def _spelled_number(text: str) -> "float | None":
    try:
        return float(text)
    except ValueError:
        return None


def whole(value: object, low: int, high: int) -> int:
    parsed = number(value, low, high)
    if not isinstance(parsed, int):
        raise Refusal(f"must be a whole number, not {shown(value)}")
    return parsed


def flag(value: object) -> bool:
    return value if isinstance(value, bool) else _spelled_flag(value)


def _spelled_flag(value: object) -> bool:
    word = str(value).lower()
    if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise Refusal(f"must be true or false, not {shown(value)}")
    return word in ("true", "yes", "on", "1")


def items(value: object, fewest: int, most: int, *rule: "Any") -> "list[Any]":
    if not isinstance(value, list):
        raise Refusal("must be a list")
    if not fewest <= len(value) <= most:
        raise _wrong_count(len(value), fewest, most)
    return [rule[0](item, *rule[1:]) for item in value] if rule else value


def _wrong_count(count: int, fewest: int, most: int) -> Refusal:
    wanted = str(most) if fewest == most else f"{fewest} to {most}"
    code = "too_large" if count > most > fewest else "invalid"
    return Refusal(f"must have {wanted} entries, not {count}", code=code)


def color(value: object) -> int:
    red, green, blue = items(value, 3, 3, whole, 0, 255)
    return int(red << 16 | green << 8 | blue)
