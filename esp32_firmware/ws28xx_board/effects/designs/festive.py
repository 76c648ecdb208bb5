"""Effects for parties and holidays."""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter


def candy(painter: Painter) -> None:
    """Red and white stripes that turn like a barber's pole.

    Intensity: narrower stripes.
    """
    painter.sweep(painter.detail * painter.intensity(40, 10) // 10, painter.clock(3000))


def confetti(painter: Painter) -> None:
    """Specks of every colour that pop up and fade.

    Intensity: how many.
    """
    painter.fill(0)
    painter.sparkle(1300, painter.intensity(300, 3400), 150)


def fairy(painter: Painter) -> None:
    """A string of coloured bulbs that dim in their own time.

    Intensity: how many dim.
    """
    # Three stops of the palette from one pixel to the next, so that neighbours differ.
    painter.sweep(ONE * 8 // 3 // painter.length, painter.clock(90000))
    painter.sparkle(2800, painter.intensity(400, ONE), ONE // 2, 0)


def fireworks(painter: Painter) -> None:
    """Rockets that climb, burst into colour and crackle away.

    Intensity: their number.
    """
    painter.fill(0)
    for rocket in range(painter.intensity(1, 4)):
        clock = painter.clock(3400 + 530 * rocket) + rocket * 1500
        luck = scramble(clock // ONE % 256 * 4 + rocket)
        top = 700 + luck * 2 // 3
        age = clock % ONE * 4 // 3 - ONE // 3
        if age < 0:
            place = top - top * (9 * age * age // ONE) // ONE
            painter.glow(place, painter.detail // 2, 0, 0xFFB060, ONE // 2)
        else:
            left = ONE - age
            reach = (
                min(painter.detail * 2 + 400, 1400)
                * (ONE - left * left // ONE * left // ONE)
                // ONE
            )
            rgb = painter.color(luck * 512)
            painter.glow(top - reach, reach // 4, reach, rgb, left * 3 // 2)
            painter.glow(top + reach, reach, reach // 4, rgb, left * 3 // 2)
            painter.glow(top, reach, reach, 0xFFFFFF, ONE - age * 7)
    painter.sparkle(170, ONE // 2, 2000, 0)


def glitter(painter: Painter) -> None:
    """A rich, slowly shifting ground with quick white glints.

    Intensity: how many.
    """
    painter.field(200, 3000)
    painter.wave(painter.detail * 8, painter.clock(21000), 1400, 0)
    painter.colorize()
    painter.sparkle(330, painter.intensity(20, 440), 700, 0xFFFFFF)
