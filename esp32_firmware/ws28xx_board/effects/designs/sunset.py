"""A golden sky sinks through red to violet dusk in ten minutes.

Intensity: the light that stays.
"""

from ws28xx_board.effects.painter import ONE, Painter

PALETTE = "Sunset"


def draw(painter: Painter) -> None:
    day = ONE - min(painter.time_ms, 600_000) * 64 // 9375
    dusk = painter.intensity(300, 1700)
    painter.field(day * 3 // 16 - 200, dusk + day)
    painter.wave(2 * ONE, ONE // 2, 400 + day // 5, 400)
    painter.noise(painter.detail * 2, painter.clock(13000), painter.clock(17000), 400, 0)
    painter.colorize()
