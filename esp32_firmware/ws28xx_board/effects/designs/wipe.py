"""The light fills from one end, then empties the same way.

Intensity: a sharper edge.
"""

from ws28xx_board.effects.painter import ONE, Painter, ease


def draw(painter: Painter) -> None:
    clock = painter.clock(8000)
    edge = min(painter.detail * painter.intensity(30, 1) // 10, ONE)
    age = clock % ONE
    front = ease(age * 2) * (ONE + edge) // ONE - edge
    back = ease(age * 2 - ONE) * (ONE + edge) // ONE
    rgb = painter.color(clock // ONE * 1536)
    painter.fill(painter.color(clock // ONE * 1536, 400))
    if back:
        painter.glow(back, edge, 0, rgb, ONE, ONE)
    else:
        painter.glow(front - ONE, 0, edge, rgb, ONE, ONE)
