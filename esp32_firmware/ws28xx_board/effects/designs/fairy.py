"""A string of coloured bulbs that dim in their own time.

Intensity: how many dim.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Party"


def draw(painter: Painter) -> None:
    # Three stops of the palette from one pixel to the next, so that neighbours differ.
    painter.sweep(ONE * 8 // 3 // painter.length, painter.clock(90000))
    painter.sparkle(2800, painter.intensity(400, ONE), ONE // 2, 0)
