"""Effects: moving pictures that are functions of the clock. docs/effects.md shows them all.

Only these tables, the painter and its kernels stay in memory. The tables are texts, which take the
least heap. Making a str searches all of MicroPython's names, at some 15,000 instructions, so they
are split as seldom as can be.
"""

from ws28xx_board.effects.painter import Painter as Painter

# A module of designs/, then its effects as Name:Palette. One with no palette of its own takes the
# light's colour.
EFFECTS = """
festive Candy:Candy Confetti:Party Fairy:Party Fireworks:Party Glitter:Gold
flames Candle:Candle Embers:Fire Fire:Fire Lava:Lava Television:Tropical
moods Breathe Colorloop:Rainbow Heartbeat Plasma:Neon Rainbow:Rainbow Silk Twinkle
motion Bounce Chase Comet Hourglass Pendulums Scanner Wipe
nature Fireflies:Forest Forest:Forest Ocean:Ocean Rain:Arctic Ripple Snow:Arctic
sky Aurora:Aurora Clouds:Sky Storm:Sky Sunrise:Sunset Sunset:Sunset
"""

# Their colours are in loader.py.
_PALETTES = (
    "Default Arctic Aurora Autumn Candle Candy Christmas Fire Forest Gold Halloween "
    "Lava Neon Ocean Party Pastel Rainbow Rose Sky Sunset Tropical"
)


def names() -> list[str]:
    """All effects, in alphabetical order."""
    words = EFFECTS.encode().split()
    return sorted([word.split(b":")[0].decode() for word in words if not word.islower()])


def exists(name: str) -> bool:
    """As `name in names()`, but far quicker."""
    return uses_color(name) or (name.isalpha() and f" {name}:" in EFFECTS)


def palette_names() -> list[str]:
    """Default, which is each effect's own choice, then the palettes."""
    return _PALETTES.split()


def uses_color(name: str) -> bool:
    """Whether the effect takes the light's colour while its palette is Default."""
    return name.isalpha() and (f" {name} " in EFFECTS or f" {name}\n" in EFFECTS)
