"""An eye that sweeps from end to end, trailing light.

Intensity: its width.
"""

from ws28xx_board.effects.painter import ONE, Painter, swell


def draw(painter: Painter) -> None:
    clock = painter.clock(3600)
    size = min(painter.detail * painter.intensity(3, 15) // 10, ONE // 2)
    place = swell(clock)
    trail = (place - swell(clock - 300)) * 3 // 2
    painter.fill(0)
    painter.glow(
        place, size + max(trail, 0), size + max(-trail, 0), painter.color(painter.clock(19000))
    )
