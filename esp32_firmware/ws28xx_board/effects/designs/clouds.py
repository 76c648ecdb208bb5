"""White clouds sailing across a blue sky.

Intensity: the cloud cover.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Sky"


def draw(painter: Painter) -> None:
    painter.field(painter.intensity(-700, 100), ONE)
    painter.noise(painter.detail * 3, painter.clock(9000), painter.clock(30000), 2000, 0)
    painter.noise(painter.detail, painter.clock(2300), painter.clock(11000), 500, 0)
    painter.colorize()
