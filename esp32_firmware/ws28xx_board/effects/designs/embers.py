"""A bed of coals that glow and darken, with the odd spark.

Intensity: the heat.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Fire"


def draw(painter: Painter) -> None:
    heat = painter.intensity(0, 900)
    painter.field(heat // 4 - 100, heat)
    painter.noise(painter.detail // 2, 0, painter.clock(2800), 640, 3000)
    painter.colorize()
    painter.sparkle(500, 25, 300, painter.color(1700))
