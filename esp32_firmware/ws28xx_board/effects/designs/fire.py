"""Flames that lick up from the start of the light.

Intensity: their height.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Fire"


def draw(painter: Painter) -> None:
    size = min(painter.detail * 2, ONE // 2)
    painter.field(-500, painter.intensity(-5600, -1200))
    painter.wave(2 * ONE, ONE // 2, 1300, 7000)
    painter.noise(size, painter.clock(330), painter.clock(700), 900, 4200)
    painter.noise(size // 3, painter.clock(75), painter.clock(260), 450, 2000)
    painter.colorize()
