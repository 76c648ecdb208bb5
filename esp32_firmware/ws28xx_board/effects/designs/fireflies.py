"""Small lights that wander through the dark and glow in turn.

Intensity: their number.
"""

from ws28xx_board.effects.painter import ONE, Painter, swell

PALETTE = "Forest"


def draw(painter: Painter) -> None:
    painter.fill(painter.color(0, 500))
    detail = painter.detail
    flies = 1 + painter.intensity(1, 9) * min(painter.length + 10, 70) // 70
    rgb = painter.color(1800)
    for fly in range(flies):
        home = (2 * fly + 1) * ONE // (2 * flies)
        place = home + (painter.wander(3100, fly) - ONE // 2) * 2 // flies
        shine = swell(painter.clock(3300 + 370 * fly) + fly * 1700) * 2 - ONE // 2
        painter.glow(place, detail // 4, detail // 4, rgb, shine)
