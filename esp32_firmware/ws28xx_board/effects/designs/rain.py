"""Streaks that run down towards the start of the light.

Intensity: how hard it rains.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Arctic"


def draw(painter: Painter) -> None:
    detail = painter.detail
    painter.field(0, painter.intensity(-6000, -3200))
    painter.wave(detail * 2, -painter.clock(600), 1000, 5000, 300)
    # These patches fall with the streaks, and hide some of them.
    painter.noise(detail * 2, -painter.clock(600), painter.clock(3000), 500, 5000)
    painter.colorize()
