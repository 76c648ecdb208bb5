"""The cuts and pans of a television seen from outside, for an empty house.

Intensity: faster cuts.
"""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Arctic"


def draw(painter: Painter) -> None:
    clock = painter.clock(painter.intensity(4500, 900)) + painter.wander(3700)
    shot = scramble(clock // ONE % 256)
    painter.fill(painter.color(shot, 1300 + shot * 37 % 2000 + painter.wander(450, 1) // 6))
    subject = (shot * 11 % ONE + painter.wander(1900, 2)) // 2
    painter.glow(subject, ONE // 2, ONE // 2, 0xFFC090 if shot % 3 else 0x206030, shot * 5 % 3000)
