"""Dawn to warm daylight in ten minutes, and there it stays.

Intensity: a whiter day.
"""

from ws28xx_board.effects.painter import ONE, Painter, ease

PALETTE = "Sunset"


def draw(painter: Painter) -> None:
    day = min(painter.time_ms, 600_000) * 64 // 9375
    painter.field(500 + day * 3 // 8, 300 + day)
    painter.wave(ONE, 0, (ONE - day) // 7, 900)
    painter.colorize()
    reach = ONE // 4 + day // 2
    daylight = ease(day * 2 - ONE) * painter.intensity(ONE // 4, ONE) // ONE
    painter.glow(ONE // 2 - day // 2, reach, reach, 0xFFF0DC, daylight, day)
