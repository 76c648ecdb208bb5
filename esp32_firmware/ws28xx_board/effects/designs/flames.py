"""Things that burn, glow and flicker."""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter, ease


def candle(painter: Painter) -> None:
    """Flames that burn calmly, and now and then gutter in a draught.

    Intensity: the draught.
    """
    draught = painter.intensity(500, 2600) * (600 + ease(painter.wander(2600) * 2 - ONE)) // ONE
    dip = draught * painter.wander(110, 1) // ONE
    painter.field(1100 - dip // 2, 3200 - dip)
    painter.noise(painter.detail * 2, 0, painter.clock(520), 700, 1200)
    painter.colorize()


def embers(painter: Painter) -> None:
    """A bed of coals that glow and darken, with the odd spark.

    Intensity: the heat.
    """
    heat = painter.intensity(0, 900)
    painter.field(heat // 3 - 100, heat + 200)
    painter.noise(painter.detail // 2, 0, painter.clock(2800), 960, 3400)
    painter.colorize()
    painter.sparkle(500, 25, 300, painter.color(1700))


def fire(painter: Painter) -> None:
    """Flames that lick up from the start of the light.

    Intensity: their height.
    """
    size = min(painter.detail * 2, ONE // 2)
    pace_ms = 330 + min(painter.detail, ONE // 2) // 5  # Slower where a flame spans few pixels.
    painter.field(-500, painter.intensity(-5600, -1200))
    painter.wave(2 * ONE, ONE // 2, 1300, 7000)
    painter.noise(size, painter.clock(pace_ms), painter.clock(900), 900, 4200)
    painter.noise(size // 3, painter.clock(pace_ms // 4), painter.clock(400), 450, 2000)
    painter.colorize()


def lava(painter: Painter) -> None:
    """Slow, glowing blobs that merge and part, as in a lava lamp.

    Intensity: how much wax there is.
    """
    size = painter.detail * 4 + 700
    painter.field(-300, painter.intensity(-1400, 1400))
    painter.wave(size, painter.clock(17000), 1100, 3200)
    painter.wave(size * 5 // 8, -painter.clock(13000) + painter.wander(9000), 1100, 3200)
    painter.colorize()


def television(painter: Painter) -> None:
    """The cuts and pans of a television seen from outside, for an empty house.

    Intensity: faster cuts.
    """
    clock = painter.clock(painter.intensity(3600, 900)) + painter.wander(3700)
    shot = scramble(clock // ONE % 256)
    level = 1200 + shot * 37 % 2200 + painter.wander(450, 1) // 6
    screen_blue = 0x010101 * (level >> 5) + 0x001030
    painter.fill(painter.mix(painter.color(shot, level), screen_blue, 1200 + shot * 13 % 2400))
    subject = (shot * 11 % ONE + painter.wander(1900, 2)) // 2
    painter.glow(subject, ONE // 2, ONE // 2, 0xFFC090 if shot % 3 else 0, shot * 5 % 3000)
