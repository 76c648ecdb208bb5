"""Swells that roll in over deep water and break into foam.

Intensity: the surf.
"""

from ws28xx_board.effects.painter import Painter

PALETTE = "Ocean"


def draw(painter: Painter) -> None:
    surf = painter.intensity(500, 1500)
    painter.field(0, 2000)
    painter.wave(
        painter.detail * 4, painter.clock(5200) + painter.wander(4100) // 3, surf, 1500, 3300
    )
    painter.noise(painter.detail, -painter.clock(2600), painter.clock(2100), 900, 1300)
    painter.colorize()
