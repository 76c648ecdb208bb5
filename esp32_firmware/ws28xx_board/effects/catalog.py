"""The list of effects. Each is a module in designs/, read from flash only when it is chosen."""

from ws28xx_board import lazy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# One text each: it takes a third of the heap of a tuple of texts.
_IN_THE_LIGHTS_COLOR = (
    "Bounce Breathe Chase Comet Heartbeat Hourglass Pendulums Ripple Scanner Silk Twinkle Wipe"
)
_IN_THEIR_OWN_COLORS = (
    "Aurora Candle Candy Clouds Colorloop Confetti Embers Fairy Fire Fireflies Fireworks Forest "
    "Glitter Lava Ocean Plasma Rain Rainbow Snow Storm Sunrise Sunset Television"
)


def names() -> list[str]:
    """All effects, in alphabetical order."""
    return sorted(_IN_THE_LIGHTS_COLOR.split() + _IN_THEIR_OWN_COLORS.split())


def uses_color(name: str) -> bool:
    """Whether the effect takes the light's colour while its palette is Default."""
    return name in _IN_THE_LIGHTS_COLOR.split()


def load_design(name: str) -> "Any":
    """The effect's module. It stays in memory only as long as the caller keeps it."""
    if name not in names():
        raise ValueError("There is no effect named " + repr(name))
    path = "effects.designs." + name.lower()
    design = lazy.load(path)
    lazy.unload(path)
    return design
