"""Green and violet curtains that drift, fold and fade.

Intensity: how much of the sky they fill.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Aurora"


def draw(painter: Painter) -> None:
    detail = painter.detail
    painter.field(-300, painter.intensity(-3000, -600))
    painter.noise(detail * 3, painter.clock(23000), painter.clock(7000), 2500, 5200)
    painter.noise(detail // 2, -painter.clock(1900), painter.clock(2300), 0, 1900)
    painter.colorize()
