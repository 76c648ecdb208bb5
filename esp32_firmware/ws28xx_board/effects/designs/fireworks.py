"""Rockets that climb, burst into colour and crackle away.

Intensity: their number.
"""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Party"


def draw(painter: Painter) -> None:
    painter.fill(0)
    for rocket in range(painter.intensity(1, 4)):
        clock = painter.clock(3400 + 530 * rocket) + rocket * 1500
        luck = scramble(clock // ONE % 256 * 4 + rocket)
        top = 700 + luck * 2 // 3
        age = clock % ONE * 4 // 3 - ONE // 3
        if age < 0:
            place = top - top * (9 * age * age // ONE) // ONE
            painter.glow(place, painter.detail // 2, 0, 0xFFB060, ONE // 2)
        else:
            left = ONE - age
            reach = min(painter.detail * 3, 1400) * (ONE - left * left // ONE * left // ONE) // ONE
            rgb = painter.color(luck * 512)
            painter.glow(top - reach, reach // 4, reach, rgb, left * 3 // 2)
            painter.glow(top + reach, reach, reach // 4, rgb, left * 3 // 2)
            painter.glow(top, reach, reach, 0xFFFFFF, ONE - age * 7)
    painter.sparkle(170, ONE // 2, 2000, 0)
