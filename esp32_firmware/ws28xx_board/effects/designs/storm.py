"""Dark, rolling clouds and flashes of lightning.

Intensity: how often it strikes.
"""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Sky"


def draw(painter: Painter) -> None:
    painter.field(-200, 500)
    painter.noise(painter.detail * 3, painter.clock(3900), painter.clock(2900), 900, 1300)
    painter.colorize()
    clock = painter.clock(2300)
    luck = scramble(clock // ONE)
    age = clock % ONE - luck % 1024
    if luck < painter.intensity(500, ONE) and age >= 0:
        # Two strokes and an afterglow: fewer than three flashes in any second.
        flash = ONE - age * 9 if age < 400 else ONE - (age - 400) * 3
        reach = painter.detail * 5
        painter.glow(luck * 61 % ONE, reach, reach, painter.color(1900), flash * 3 // 2)
