"""Soft folds of light and shade that slide over each other.

Intensity: their depth.
"""

from ws28xx_board.effects.painter import ONE, Painter


def draw(painter: Painter) -> None:
    depth = painter.intensity(1200, 3900)
    painter.field(painter.clock(53000), ONE + 300 - depth)
    painter.noise(painter.detail * 2, painter.clock(7000), painter.clock(3700), 1300, depth)
    painter.colorize()
