"""A double pulse that spreads from the middle, 55 times a minute.

Intensity: its strength.
"""

from ws28xx_board.effects.painter import ONE, Painter, ease


def draw(painter: Painter) -> None:
    age = painter.clock(1090) % ONE
    first = min(ease(age * 14), ease((1500 - age) * 7 // 2))
    second = min(ease((age - 1100) * 14), ease((3500 - age) * 2)) * 3 // 4
    beat = max(first, second)
    hue = painter.clock(41000)
    painter.fill(painter.color(hue, painter.intensity(1900, 300)))
    painter.glow(ONE // 2, beat // 2 + ONE // 4, beat // 2 + ONE // 4, painter.color(hue), beat)
