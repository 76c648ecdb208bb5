"""Balls that are thrown up and bounce to rest.

Intensity: their number.
"""

from ws28xx_board.effects.painter import ONE, Painter


def draw(painter: Painter) -> None:
    painter.fill(0)
    size = painter.detail // 3
    for ball in range(painter.intensity(1, 6)):
        age = (painter.clock(7000 + 900 * ball) + ball * 1500) % ONE
        # Each hop lasts 3/4 as long as the last, so all of them together take one turn.
        hop = ONE // 4
        into_hop = age
        while into_hop >= hop > 0:
            into_hop -= hop
            hop = hop * 3 // 4
        height = into_hop * (hop - into_hop) // 66 if hop else 0
        opacity = min(age * 64, (ONE - age) * 8)
        painter.glow(height, size, size, painter.color(ball * 700), opacity)
