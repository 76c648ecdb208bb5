"""Washes and pulses that fill the whole light."""

from ws28xx_board.effects.painter import ONE, Painter, ease, swell


def breathe(painter: Painter) -> None:
    """The whole light swells and sinks, like slow breathing.

    Intensity: how far it sinks.
    """
    breath = swell(painter.clock(5500) + ONE // 2)
    level = ONE - painter.intensity(ONE // 4, ONE - 200) * (ONE - breath) // ONE
    painter.fill(painter.color(painter.clock(47000), level))


def colorloop(painter: Painter) -> None:
    """The whole light in one colour that moves round the palette.

    Intensity: how pure it is.
    """
    rgb = painter.color(painter.clock(30000))
    painter.fill(painter.mix(rgb, 0xFFFFFF, painter.intensity(ONE // 2, -ONE // 2)))


def heartbeat(painter: Painter) -> None:
    """A double pulse that spreads from the middle, 55 times a minute.

    Intensity: its strength.
    """
    age = painter.clock(1090) % ONE
    first = min(ease(age * 14), ease((1400 - age) * 5))
    second = min(ease((age - 1100) * 14), ease((3500 - age) * 2)) * 3 // 4
    beat = max(first, second)
    hue = painter.clock(41000)
    painter.fill(painter.color(hue, painter.intensity(1900, 300)))
    width = beat // 2
    painter.glow((ONE - width) // 2, ONE // 2, ONE // 2, painter.color(hue), beat, width)


def plasma(painter: Painter) -> None:
    """Bands of vivid colour that bend and flow into each other.

    Intensity: more bands.
    """
    depth = painter.intensity(900, 4200)
    painter.field(painter.clock(14000), ONE)
    painter.wave(painter.detail * 7, painter.clock(6100), depth, 0)
    painter.wave(painter.detail * 4, -painter.clock(8300), depth * 2 // 3, 0)
    painter.colorize()


def rainbow(painter: Painter) -> None:
    """All colours, gliding along the light.

    Intensity: from a quarter of a rainbow to four of them.
    """
    # 4 ONE at intensity 0, ONE at 50 and ONE / 4 at 100.
    zoom = painter.intensity(-3 * ONE, 3 * ONE)
    size = ONE - zoom if zoom < 0 else ONE * ONE // (ONE + zoom)
    painter.sweep(size, painter.clock(10000))


def silk(painter: Painter) -> None:
    """Soft folds of light and shade that slide over each other.

    Intensity: their depth.
    """
    depth = painter.intensity(700, 2700)
    painter.field(painter.clock(53000), ONE + 200 - 2 * depth)
    painter.wave(painter.detail * 3, painter.clock(9000), 700, depth, 3000)
    painter.wave(painter.detail * 7 // 4, painter.wander(3300) - painter.clock(7000), 500, depth)
    painter.colorize()


def twinkle(painter: Painter) -> None:
    """Stars that brighten and fade, each in its own time.

    Intensity: how many.
    """
    painter.fill(painter.color(0, 350))
    painter.sparkle(2400, painter.intensity(300, 2800), 1700)
