"""All colours, gliding along the light.

Intensity: from a quarter of a rainbow to four of them.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Rainbow"


def draw(painter: Painter) -> None:
    # 4 ONE at intensity 0, ONE at 50 and ONE / 4 at 100.
    zoom = painter.intensity(-3 * ONE, 3 * ONE)
    size = ONE - zoom if zoom < 0 else ONE * ONE // (ONE + zoom)
    painter.sweep(size, painter.clock(10000))
