"""Drops fall on still water and send out rings.

Intensity: how often.
"""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter


def draw(painter: Painter) -> None:
    painter.fill(painter.color(0, 600))
    size = painter.detail // 2
    for drop in range(painter.intensity(1, 5)):
        clock = painter.clock(3600 + 470 * drop) + drop * 1700
        middle = scramble(clock // ONE % 256 * 8 + drop)
        age = clock % ONE
        radius = min(size * 10, ONE) * age // ONE
        strength = min(age * 24, ONE - age)
        rgb = painter.color(middle * 8)
        painter.glow(middle - radius, size // 2, size, rgb, strength)
        painter.glow(middle + radius, size, size // 2, rgb, strength)
