"""The whole light swells and sinks, like slow breathing.

Intensity: how far it sinks.
"""

from ws28xx_board.effects.painter import ONE, Painter, swell


def draw(painter: Painter) -> None:
    breath = swell(painter.clock(5500) + ONE // 2)
    level = ONE - painter.intensity(ONE // 4, ONE - 200) * (ONE - breath) // ONE
    painter.fill(painter.color(painter.clock(47000), level))
