"""Finds a palette among the built-in ones and the user's own."""

from array import array

from ws28xx_board import effects
from ws28xx_board.settings import checks
from ws28xx_board.settings.palettes import PALETTES


def names() -> "list[str]":
    """Default, which is each effect's own choice, then the built-in palettes, then the user's."""
    return ["Default"] + sorted(PALETTES) + sorted(effects.own_palettes)


def exists(name: str) -> bool:
    return name == "Default" or name in PALETTES or name in effects.own_palettes


def known(value: object) -> str:
    """The palette's name as it is spelled here, or a Refusal."""
    if isinstance(value, str) and exists(value):
        return value
    return checks.choice(value, names())


def ring(name: str) -> "array[int]":
    """The palette's colours as 0xRRGGBB, and the first again to close the ring."""
    if name in PALETTES:
        stops = [(c >> 8 << 16 | (c & 0xF0) << 4 | c & 15) * 17 for c in PALETTES[name]]
    elif name in effects.own_palettes:
        stops = [int(digits, 16) for digits in effects.own_palettes[name].split()]
    else:
        raise ValueError("There is no palette named " + repr(name))
    return array("I", stops + stops[:1])
