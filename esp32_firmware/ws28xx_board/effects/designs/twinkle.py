"""Stars that brighten and fade, each in its own time.

Intensity: how many.
"""

from ws28xx_board.effects.painter import Painter


def draw(painter: Painter) -> None:
    painter.fill(painter.color(0, 350))
    painter.sparkle(2400, painter.intensity(300, 2800), 1700)
