"""Evenly spaced lights in procession, as on a theatre's sign.

Intensity: how close they are.
"""

from ws28xx_board.effects.painter import Painter


def draw(painter: Painter) -> None:
    painter.field(painter.clock(31000), -3200)
    spacing = painter.detail * painter.intensity(20, 8) // 12
    painter.wave(spacing, painter.clock(1100), 0, 7600)
    painter.colorize()
