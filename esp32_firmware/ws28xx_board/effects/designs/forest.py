"""Patches of sunlight that sway under green leaves.

Intensity: how much sun gets through.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Forest"


def draw(painter: Painter) -> None:
    sun = painter.intensity(-300, 500)
    painter.field(sun, 2000 + sun)
    painter.noise(painter.detail, painter.wander(1700), painter.clock(9000), 1900, 2600)
    painter.colorize()
