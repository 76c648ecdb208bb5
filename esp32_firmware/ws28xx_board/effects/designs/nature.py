"""Water, woods and weather."""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter, swell


def fireflies(painter: Painter) -> None:
    """Small lights that wander through the dark and glow in turn.

    Intensity: their number.
    """
    painter.fill(painter.color(0, 500))
    detail = painter.detail
    flies = 1 + painter.intensity(1, 9) * min(painter.length + 10, 70) // 70
    rgb = painter.color(1800)
    for fly in range(flies):
        home = (2 * fly + 1) * ONE // (2 * flies)
        place = home + (painter.wander(3100, fly) - ONE // 2) * 2 // flies
        shine = swell(painter.clock(3300 + 370 * fly) + fly * 1700) * 2 - ONE // 2
        painter.glow(place, detail // 4, detail // 4, rgb, shine)


def forest(painter: Painter) -> None:
    """Patches of sunlight that sway under green leaves.

    Intensity: how much sun gets through.
    """
    sun = painter.intensity(-300, 500)
    painter.field(sun, 2000 + sun)
    painter.noise(painter.detail * 2 // 3, painter.wander(1700), painter.clock(7000), 1900, 2600)
    painter.colorize()


def ocean(painter: Painter) -> None:
    """Swells that roll in over deep water and break into foam.

    Intensity: the surf.
    """
    surf = painter.intensity(500, 1500)
    painter.field(0, 2000)
    painter.wave(
        painter.detail * 4, painter.clock(5200) + painter.wander(4100) // 3, surf, 1500, 3300
    )
    painter.noise(painter.detail, -painter.clock(2600), painter.clock(2100), 900, 1300)
    painter.colorize()


def rain(painter: Painter) -> None:
    """Streaks that run down towards the start of the light.

    Intensity: how hard it rains.
    """
    detail = painter.detail
    painter.field(0, painter.intensity(-6000, -3200))
    painter.wave(detail * 2, -painter.clock(950), 1000, 5000, 300)
    # These patches fall with the streaks, and hide some of them.
    painter.noise(detail * 2, -painter.clock(950), painter.clock(3000), 500, 5000)
    painter.colorize()


def ripple(painter: Painter) -> None:
    """Drops fall on still water and send out rings.

    Intensity: how often.
    """
    painter.fill(painter.color(0, 600))
    size = max(painter.detail // 2, 140)
    for drop in range(painter.intensity(1, 5)):
        clock = painter.clock(3600 + 470 * drop) + drop * 1700
        middle = scramble(clock // ONE % 256 * 8 + drop)
        age = clock % ONE
        radius = min(size * 10, ONE) * age // ONE
        strength = min(age * 24, ONE - age)
        rgb = painter.color(middle * 8)
        painter.glow(middle - radius, size // 2, size, rgb, strength)
        painter.glow(middle + radius, size, size // 2, rgb, strength)


def snow(painter: Painter) -> None:
    """White flakes that settle and melt on a cold blue.

    Intensity: how many.
    """
    painter.fill(painter.color(painter.wander(5000) // 6, 1300 + painter.wander(3100, 1) // 5))
    painter.sparkle(4200, painter.intensity(200, 1900), 500, painter.color(ONE // 2))
