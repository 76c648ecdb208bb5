"""Bands of vivid colour that bend and flow into each other.

Intensity: more bands.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Neon"


def draw(painter: Painter) -> None:
    depth = painter.intensity(900, 4200)
    painter.field(painter.clock(14000), ONE)
    painter.wave(painter.detail * 7, painter.clock(6100), depth, 0)
    painter.wave(painter.detail * 4, -painter.clock(8300), depth * 2 // 3, 0)
    painter.colorize()
