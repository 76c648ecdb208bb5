"""Effects: moving pictures that are functions of the clock. docs/effects.md shows them all."""

from ws28xx_board.effects.painter import Painter as Painter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ws28xx_board.fields import Fields

STORIES = ("Sunrise", "Sunset")  # These have a beginning, and start from it when asked for.

takes_color: "dict[str, bool]" = {}  # for the user's effects, and others once asked about
installed: "dict[str, Fields]" = {}  # the header of each effect of the user's, on or off
start_own: "Callable[[str], Any] | None" = None  # gives the function of one of those
own_palettes: "dict[str, str]" = {}  # as the settings have them


def names() -> list[str]:
    """All effects, in alphabetical order."""
    from ws28xx_board.effects.table import EFFECTS

    return sorted(set(EFFECTS).union(takes_color))


def exists(name: str) -> bool:
    if name not in takes_color:
        from ws28xx_board.effects.table import EFFECTS

        if name not in EFFECTS:
            return False
        takes_color[name] = not EFFECTS[name][1]
    return True


def uses_color(name: str) -> bool:
    """Whether the effect takes the light's colour while its palette is Default."""
    return name not in ("None", "Painted") and exists(name) and takes_color[name]
