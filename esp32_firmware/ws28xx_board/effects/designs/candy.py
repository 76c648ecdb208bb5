"""Red and white stripes that turn like a barber's pole.

Intensity: narrower stripes.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Candy"


def draw(painter: Painter) -> None:
    painter.sweep(painter.detail * painter.intensity(40, 10) // 10, painter.clock(3000))
