"""The whole light in one colour that moves round the palette.

Intensity: how pure it is.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Rainbow"


def draw(painter: Painter) -> None:
    painter.fill(painter.color(painter.clock(30000)))
    painter.glow(0, 0, 0, 0xFFFFFF, painter.intensity(ONE // 2, -ONE // 2), ONE)
