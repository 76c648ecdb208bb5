"""Pendulums of rising pace that fall out of step and find it again.

Intensity: their number.
"""

from ws28xx_board.effects.painter import ONE, Painter, swell


def draw(painter: Painter) -> None:
    painter.fill(0)
    count = min(painter.intensity(3, 11), 2 + painter.length // 4)
    size = painter.detail // 3
    clock = painter.clock(60000)
    for pendulum in range(count):
        place = swell(clock * (8 + pendulum))
        painter.glow(place, size, size, painter.color(pendulum * ONE // count))
