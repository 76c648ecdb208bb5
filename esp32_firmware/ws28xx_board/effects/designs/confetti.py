"""Specks of every colour that pop up and fade.

Intensity: how many.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Party"


def draw(painter: Painter) -> None:
    painter.fill(0)
    painter.sparkle(1300, painter.intensity(300, 3400), 150)
