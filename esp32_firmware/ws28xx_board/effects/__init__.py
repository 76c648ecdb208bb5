"""Effects: moving pictures that are functions of the clock. docs/effects.md shows them all."""

from ws28xx_board.effects.catalog import names, uses_color
from ws28xx_board.effects.painter import Painter
from ws28xx_board.effects.palettes import palette_names

__all__ = ("Painter", "names", "palette_names", "uses_color")
