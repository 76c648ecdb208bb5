"""The built-in palettes, and the check of those that settings add to them."""

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import color, items, shown
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields

MAX_OWN = 16
FEWEST_COLORS = 2
MOST_COLORS = 16

# Rings of eight colours, with one hex digit each for red, green and blue. The deepest is first and
# the lightest halfway round, so that each serves as a scale of heat and also scrolls endlessly.
PALETTES = {
    "Arctic": (0x13C, 0x27F, 0x4CF, 0xAFF, 0xFFF, 0xCCF, 0x98F, 0x44E),
    "Aurora": (0x70D, 0x13E, 0x0B9, 0x0F5, 0x6F5, 0x0F7, 0x0AC, 0xC1B),
    "Autumn": (0x910, 0xC30, 0xF60, 0xF90, 0xFC2, 0xBA1, 0xE60, 0xB21),
    "Candle": (0xC30, 0xF60, 0xF81, 0xFA3, 0xFB5, 0xFA3, 0xF81, 0xF60),
    "Candy": (0xF01, 0xF01, 0xF01, 0xFFF, 0xFFF, 0xFFF, 0xFFF, 0xF01),
    "Christmas": (0xE00, 0xE00, 0x0A1, 0x0A1, 0xFC5, 0x0A1, 0x0A1, 0xE00),
    "Fire": (0xC00, 0xF20, 0xF60, 0xF91, 0xFD5, 0xF91, 0xF60, 0xF20),
    "Forest": (0x051, 0x081, 0x3A1, 0x9C1, 0xFE6, 0x7C2, 0x194, 0x063),
    "Gold": (0xA60, 0xD90, 0xFB1, 0xFD4, 0xFEB, 0xFD4, 0xFB1, 0xD90),
    "Halloween": (0x50B, 0x80D, 0xF40, 0xF70, 0xF90, 0xF50, 0x3C0, 0x609),
    "Lava": (0x503, 0xA02, 0xE10, 0xF40, 0xF91, 0xF40, 0xD03, 0x705),
    "Neon": (0x30F, 0xA0F, 0xF0A, 0xF36, 0xFF2, 0x0F8, 0x0DF, 0x07F),
    "Ocean": (0x01A, 0x03D, 0x07E, 0x0BD, 0xBFF, 0x0DB, 0x08C, 0x04B),
    "Party": (0x50F, 0xF0B, 0xF01, 0xF70, 0xFE0, 0x1E2, 0x0CE, 0x04F),
    "Pastel": (0x99F, 0xD9F, 0xF9C, 0xFA9, 0xFE9, 0xAFA, 0x9FE, 0x9CF),
    "Rainbow": (0xF00, 0xF80, 0xEE0, 0x0F0, 0x0EC, 0x06F, 0x50F, 0xE0B),
    "Rose": (0xA03, 0xE15, 0xF47, 0xF8A, 0xFDD, 0xF9B, 0xE5B, 0xB18),
    "Sky": (0x15E, 0x27F, 0x5AF, 0xBDF, 0xFFF, 0xBDF, 0x5AF, 0x27F),
    "Sunset": (0x308, 0xA07, 0xF23, 0xF61, 0xFB4, 0xF73, 0xE26, 0x709),
    "Tropical": (0x07C, 0x0CB, 0x2E5, 0xBE1, 0xFD2, 0xF81, 0xF36, 0xA2C),
}


def read_own(raw: "Fields") -> "dict[str, str]":
    """Each one's colours as one text, "ff8800 0000ff", which takes a fifth of a list's memory."""
    if len(raw) > MAX_OWN:
        reason = f"A board holds {MAX_OWN} palettes of your own; delete one first"
        raise Refusal(reason, ("palettes",), "too_large")
    own: dict[str, str] = {}
    for key, colors in raw.items():
        try:
            own[_free_name(key, own)] = _colors(colors)
        except Refusal as wrong:
            message = f"Palette {shown(key)} {wrong.message}"
            raise Refusal(message, ("palettes", key), wrong.code) from None
    return own


def _free_name(key: str, own: "dict[str, str]") -> str:
    """Case does not count, as it would not in a spoken name."""
    name = checks.name(key)
    if name.lower() in [it.lower() for it in own]:
        raise Refusal("is given twice")
    if name.lower() in [it.lower() for it in PALETTES] + ["default"]:
        raise Refusal("is built in; choose another name")
    return name


def _colors(value: object) -> str:
    if value is None:
        raise Refusal("has no colors. In YAML, a # needs quotes around it")
    listed = value.replace(",", " ").split() if isinstance(value, str) else value
    count = len(listed) if isinstance(listed, list) else 1
    if not FEWEST_COLORS <= count <= MOST_COLORS:
        raise Refusal(f"must have {FEWEST_COLORS} to {MOST_COLORS} colors, not {count}")
    return " ".join(items(listed, count, count, _hex))


def _hex(value: object) -> str:
    if isinstance(value, list):
        return "%06x" % color(value)
    digits = value.strip().lstrip("#").lower() if isinstance(value, str) else ""
    if len(digits) != 6 or digits.strip("0123456789abcdef"):
        raise Refusal(f'has {shown(value)}, which is no color such as "#ff8800" or [255, 136, 0]')
    return digits
