"""Flames that burn calmly, and now and then gutter in a draught.

Intensity: the draught.
"""

from ws28xx_board.effects.painter import ONE, Painter, ease

PALETTE = "Candle"


def draw(painter: Painter) -> None:
    draught = painter.intensity(500, 2600) * (600 + ease(painter.wander(2600) * 2 - ONE)) // ONE
    dip = draught * painter.wander(110, 1) // ONE
    painter.field(1100 - dip // 2, 2900 - dip)
    painter.noise(painter.detail * 2, 0, painter.clock(520), 700, 1200)
    painter.colorize()
