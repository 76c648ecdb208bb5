"""A bright head with a long tail that crumbles behind it.

Intensity: the tail's length.
"""

from ws28xx_board.effects.painter import ONE, Painter


def draw(painter: Painter) -> None:
    tail = painter.detail * painter.intensity(10, 60) // 10
    nose = painter.detail // 5
    clock = painter.clock(4500)
    head = clock % ONE * (ONE + tail + nose) // ONE - nose // 2
    painter.fill(0)
    painter.glow(head, tail, nose, painter.color(clock // 8))
    painter.sparkle(260, ONE // 3, 1000, 0)
    painter.glow(head, tail // 3, nose, painter.color(clock // 8 + 400))
