"""Grains fall one by one and pile up, then the light turns over.

Intensity: finer grains.
"""

from ws28xx_board.effects.painter import ONE, Painter


def draw(painter: Painter) -> None:
    grains = min(painter.intensity(6, 22), painter.length + 1)
    size = ONE // grains
    clock = painter.clock(grains * 1300)
    pile = clock % ONE * grains // ONE * size
    fall = clock * grains % ONE
    place = ONE + size - (ONE + size - pile) * (fall * fall // ONE) // ONE
    turning = min((ONE - clock % ONE) * grains, ONE)
    rgb = painter.color(clock // ONE * 1536)
    flipped = clock // ONE % 2
    painter.fill(painter.color(0, 300))
    painter.glow(ONE - pile if flipped else 0, 0, 0, rgb, turning if pile else 0, pile)
    painter.glow(ONE - place - size if flipped else place, 0, 0, rgb, turning, size)
