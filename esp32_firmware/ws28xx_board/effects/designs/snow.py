"""White flakes that settle and melt on a cold blue.

Intensity: how many.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Arctic"


def draw(painter: Painter) -> None:
    painter.fill(painter.color(300, 1300))
    painter.sparkle(4200, painter.intensity(200, 1900), 500, painter.color(ONE // 2))
