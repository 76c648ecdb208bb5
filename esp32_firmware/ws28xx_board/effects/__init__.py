"""Effects: moving pictures that are functions of the clock. docs/effects.md shows them all."""

from ws28xx_board.effects.catalog import names as names
from ws28xx_board.effects.catalog import palette_names as palette_names
from ws28xx_board.effects.catalog import uses_color as uses_color
from ws28xx_board.effects.painter import Painter as Painter
