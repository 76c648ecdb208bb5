"""Slow, glowing blobs that merge and part, as in a lava lamp.

Intensity: how much wax there is.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Lava"


def draw(painter: Painter) -> None:
    size = painter.detail * 5
    painter.field(-300, painter.intensity(-1400, 1400))
    painter.wave(size, painter.clock(17000), 1100, 3200)
    painter.wave(size * 5 // 8, -painter.clock(13000) + painter.wander(9000), 1100, 3200)
    painter.colorize()
