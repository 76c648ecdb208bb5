"""Shapes that travel along the light."""

from ws28xx_board.effects.painter import ONE, Painter, ease, swell


def bounce(painter: Painter) -> None:
    """Balls that are thrown up and bounce to rest.

    Intensity: their number.
    """
    painter.fill(0)
    size = max(painter.detail // 4, 110)
    for ball in range(painter.intensity(1, 6)):
        age = (painter.clock(9000 + 1100 * ball) + ball * 1500) % ONE
        # Each hop lasts 3/4 as long as the last, so all of them together take one turn.
        hop = ONE // 4
        into_hop = age
        while into_hop >= hop > 0:
            into_hop -= hop
            hop = hop * 3 // 4
        height = into_hop * (hop - into_hop) // 66 if hop else 0
        opacity = min(age * 64, (ONE - age) * 8)
        painter.glow(height, size, size, painter.color(ball * 700), opacity)


def chase(painter: Painter) -> None:
    """Evenly spaced lights in procession, as on a theatre's sign.

    Intensity: how close they are.
    """
    painter.field(painter.clock(31000), -3200)
    spacing = painter.detail * painter.intensity(20, 8) // 12
    painter.wave(spacing, painter.clock(1100), 0, 7600)
    painter.colorize()


def comet(painter: Painter) -> None:
    """A bright head with a long tail that crumbles behind it.

    Intensity: the tail's length.
    """
    tail = max(painter.detail, 400) * painter.intensity(10, 60) // 10
    nose = painter.detail // 5
    clock = painter.clock(4500)
    head = clock % ONE * (ONE + tail + nose) // ONE - nose // 2
    painter.fill(0)
    painter.glow(head, tail, nose, painter.color(clock // 8))
    painter.sparkle(260, ONE // 3, 1000, 0)
    painter.glow(head, tail // 3, nose, painter.color(clock // 8 + 400))


def hourglass(painter: Painter) -> None:
    """Grains fall one by one and pile up, then the light turns over.

    Intensity: finer grains.
    """
    grains = min(painter.intensity(6, 22), painter.length + 1)
    size = ONE // grains
    clock = painter.clock(grains * 1300)
    pile = clock % ONE * grains // ONE * size
    fall = clock * grains % ONE
    place = ONE + size - (ONE + size - pile) * (fall * fall // ONE) // ONE
    turning = min((ONE - clock % ONE) * grains, ONE)
    rgb = painter.color((clock // ONE + 1) * 1536)
    flipped = clock // ONE % 2
    painter.fill(painter.color(0, 300))
    painter.glow(ONE - pile if flipped else 0, 0, 0, rgb, turning if pile else 0, pile)
    painter.glow(ONE - place - size if flipped else place, 0, 0, rgb, turning, size)


def pendulums(painter: Painter) -> None:
    """Pendulums of rising pace that fall out of step and find it again.

    Intensity: their number.
    """
    painter.fill(0)
    count = min(painter.intensity(3, 11), 2 + painter.length // 4)
    size = max(painter.detail // 5, 90)
    for pendulum in range(count):
        # The clock keeps these periods exactly, so all of them meet about once a minute.
        place = swell(painter.clock(61680 // (8 + pendulum)))
        painter.glow(place, size, size, painter.color(pendulum * ONE // count))


def scanner(painter: Painter) -> None:
    """An eye that sweeps from end to end, trailing light.

    Intensity: its width.
    """
    clock = painter.clock(3600)
    size = min(max(painter.detail, 250) * painter.intensity(3, 15) // 10, ONE // 2)
    place = swell(clock)
    trail = (place - swell(clock - 300)) * 3 // 2
    painter.fill(0)
    painter.glow(
        place, size + max(trail, 0), size + max(-trail, 0), painter.color(painter.clock(19000))
    )


def wipe(painter: Painter) -> None:
    """The light fills from one end, then empties the same way.

    Intensity: a sharper edge.
    """
    clock = painter.clock(8000)
    edge = min(painter.detail * painter.intensity(30, 1) // 10, ONE)
    age = clock % ONE
    front = ease(age * 2) * (ONE + edge) // ONE - edge
    back = ease(age * 2 - ONE) * (ONE + edge) // ONE
    rgb = painter.color((clock // ONE + 1) * 1536)
    painter.fill(painter.color(0, 400))
    if back:
        painter.glow(back, edge, 0, rgb, ONE, ONE)
    else:
        painter.glow(front - ONE, 0, edge, rgb, ONE, ONE)
