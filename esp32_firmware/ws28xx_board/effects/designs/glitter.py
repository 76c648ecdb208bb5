"""A rich, slowly shifting ground with quick white glints.

Intensity: how many.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Gold"


def draw(painter: Painter) -> None:
    painter.sweep(painter.detail * 8, painter.clock(21000))
    painter.glow(0, 0, 0, 0, 1500, ONE)
    painter.sparkle(330, painter.intensity(30, 700), 700, 0xFFFFFF)
