"""The effects and palettes to choose from. Both tables are texts, which take the least heap."""

from array import array

from ws28xx_board import lazy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A module of designs/, then its effects as Name:Palette. One with no palette of its own takes the
# light's colour.
_EFFECTS = """
festive Candy:Candy Confetti:Party Fairy:Party Fireworks:Party Glitter:Gold
flames Candle:Candle Embers:Fire Fire:Fire Lava:Lava Television:Tropical
moods Breathe Colorloop:Rainbow Heartbeat Plasma:Neon Rainbow:Rainbow Silk Twinkle
motion Bounce Chase Comet Hourglass Pendulums Scanner Wipe
nature Fireflies:Forest Forest:Forest Ocean:Ocean Rain:Arctic Ripple Snow:Arctic
sky Aurora:Aurora Clouds:Sky Storm:Sky Sunrise:Sunset Sunset:Sunset
"""

# Rings of eight colours, with one hex digit each for red, green and blue. The deepest is first and
# the lightest halfway round, so that each serves as a scale of heat and also scrolls endlessly.
_PALETTES = """
Arctic 02c 06f 3af 9df fff aff 4de 18f
Aurora 70d 13e 0b9 0f5 6f5 0f7 0ac c1b
Autumn 910 c30 f60 f90 fc2 ba1 e60 b21
Candle c30 f60 f81 fa3 fb5 fa3 f81 f60
Candy f01 f01 f01 fff fff fff fff f01
Christmas e00 e00 0a1 0a1 fc5 0a1 0a1 e00
Fire c00 f20 f60 f91 fd5 f91 f60 f20
Forest 051 081 3a1 9c1 fe6 7c2 194 063
Gold a50 d70 f91 fb3 fd8 fb3 f91 d70
Halloween 50b 80d f40 f70 f90 f50 3c0 609
Lava 503 a02 e10 f40 f91 f40 d03 705
Neon 30f a0f f0a f36 ff2 0f8 0df 07f
Ocean 01a 03d 07e 0bd bff 0db 08c 04b
Party 50f f0b f01 f70 fe0 1e2 0ce 04f
Pastel 99f d9f f9c fa9 fe9 afa 9fe 9cf
Rainbow f00 f80 ee0 0f0 0ec 06f 50f e0b
Rose a03 e15 f47 f8a fdd f9b e5b b18
Sky 15e 27f 5af bdf fff bdf 5af 27f
Sunset 308 a07 f23 f61 fb4 f73 e26 709
Tropical 07c 0cb 2e5 be1 fd2 f81 f36 a2c
"""


def names() -> list[str]:
    """All effects, in alphabetical order."""
    return sorted([word.split(":")[0] for word in _EFFECTS.split() if not word.islower()])


def palette_names() -> list[str]:
    """Default, which is each effect's own choice, then the palettes."""
    return ["Default"] + [row.split(" ", 1)[0] for row in _PALETTES.strip().split("\n")]


def uses_color(name: str) -> bool:
    """Whether the effect takes the light's colour while its palette is Default."""
    return f" {name} " in _EFFECTS or f" {name}\n" in _EFFECTS


def load_design(name: str) -> "tuple[Any, str]":
    """The effect's function, read from flash, and the name of its own palette or ""."""
    for row in _EFFECTS.strip().split("\n"):
        module, *entries = row.split()
        own_palettes = dict([(entry + ":").split(":")[:2] for entry in entries])
        if name in own_palettes:
            with lazy.Visit():
                designs = lazy.load("effects.designs." + module)
            design = getattr(designs, name.lower())
            # The function keeps its module alive, so let go of all effects in there.
            for other in own_palettes:
                delattr(designs, other.lower())
            return design, own_palettes[name]
    raise ValueError("There is no effect named " + repr(name))


def ring(name: str) -> "array[int]":
    """The palette's eight colours as 0xRRGGBB, and the first again to close the ring."""
    for row in _PALETTES.split("\n"):
        if row and row.split(" ", 1)[0] == name:
            stops = [int(digits, 16) for digits in row.split()[1:]]
            stops.append(stops[0])
            return array("I", [(c >> 8 << 16 | (c & 0xF0) << 4 | c & 15) * 17 for c in stops])
    raise ValueError("There is no palette named " + repr(name))
