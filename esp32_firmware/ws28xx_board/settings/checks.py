"""The board's limits, and the checks that a light command does not need. See `fields`."""

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import shown, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ws28xx_board.fields import Fields

MAX_NAME_LENGTH = 32
MAX_STRIPS = 8
MAX_SEGMENTS = 16
MAX_INPUTS = 8
ON_OFF = ("fade", "wipe", "wipe_back", "spread")


def text(value: object, longest: int) -> str:
    """Never quotes the value, which may be a password."""
    if type(value) not in (str, int):
        raise Refusal("must be text")
    joined = ""
    high_half = 0
    given = str(value)
    for at in range(len(given)):
        character = given[at : at + 1]  # A board would keep each one that a loop or an index gave.
        code = ord(character)
        # MicroPython's JSON reader leaves an escaped emoji as its two UTF-16 halves.
        if high_half and code >> 10 == 0x37:
            joined += chr(0x10000 + ((high_half & 0x3FF) << 10 | code & 0x3FF))
            high_half = 0
        elif high_half or code < 32 or code >> 10 == 0x37:
            high_half = 1
            break
        elif code >> 10 == 0x36:
            high_half = code
        else:
            joined += character
        if len(joined) > longest:
            raise Refusal(f"is longer than {longest} characters", code="too_large")
    if high_half:
        raise Refusal("has a character that cannot be shown")
    return joined


def name(value: object) -> str:
    stripped = text(value, MAX_NAME_LENGTH).strip()
    if not stripped:
        raise Refusal("is empty")
    return stripped


def pin(value: object) -> int:
    digits = str(value).lower().replace("gpio", "").replace("io", "").strip(" _")
    try:
        return whole(digits, 0, 255)
    except Refusal:
        raise Refusal(f"must be a GPIO number such as 16, not {shown(value)}") from None


def choice(value: object, choices: "Sequence[str]") -> str:
    word = text(value, 64)
    if word in choices:
        return word
    word = word.strip().lower().replace("-", "_")
    for candidate in choices:
        if candidate.lower().replace("-", "_") == word:
            return candidate
    raise Refusal(f"{shown(value)} is not one of: " + ", ".join(choices), choices=choices)


def mapping(value: object) -> "Fields":
    if not isinstance(value, dict):
        raise Refusal("must have keys with values")
    return value
