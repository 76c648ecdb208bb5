"""Effects: moving pictures that are functions of the clock. docs/effects.md shows them all."""

from ws28xx_board.effects.painter import Painter as Painter

_takes_color: "dict[str, bool]" = {}  # for each effect that has been asked about
own_palettes: "dict[str, str]" = {}  # as the settings have them


def names() -> list[str]:
    """All effects, in alphabetical order."""
    from ws28xx_board.effects.table import EFFECTS

    return sorted(EFFECTS)


def exists(name: str) -> bool:
    if name not in _takes_color:
        from ws28xx_board.effects.table import EFFECTS

        if name not in EFFECTS:
            return False
        _takes_color[name] = not EFFECTS[name][1]
    return True


def uses_color(name: str) -> bool:
    """Whether the effect takes the light's colour while its palette is Default."""
    return name not in ("None", "Painted") and exists(name) and _takes_color[name]
