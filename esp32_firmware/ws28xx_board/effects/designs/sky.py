"""The sky by day and by night."""

from ws28xx_board.effects.kernels import scramble
from ws28xx_board.effects.painter import ONE, Painter, ease


def aurora(painter: Painter) -> None:
    """Green and violet curtains that drift, fold and fade.

    Intensity: how much of the sky they fill.
    """
    detail = painter.detail
    painter.field(-600, painter.intensity(-2000, 800))
    painter.wave(detail * 5, painter.clock(15000) + painter.wander(6000) // 2, 1500, 2400)
    painter.noise(detail * 2, -painter.clock(11000), painter.clock(5000), 1500, 1800)
    painter.noise(detail // 2, -painter.clock(1900), painter.clock(2300), 0, 2000)
    painter.colorize()


def clouds(painter: Painter) -> None:
    """White clouds sailing across a blue sky.

    Intensity: the cloud cover.
    """
    painter.field(painter.intensity(-900, -100), ONE)
    painter.wave(painter.detail * 5, painter.clock(13000), 1300, 0, 2700)
    painter.noise(painter.detail * 2 // 3, painter.clock(1500), painter.clock(9000), 1300, 0)
    painter.colorize()


def storm(painter: Painter) -> None:
    """Dark, rolling clouds and flashes of lightning.

    Intensity: how often it strikes.
    """
    painter.field(-200, 500)
    painter.noise(painter.detail * 3, painter.clock(3900), painter.clock(2900), 900, 1300)
    painter.colorize()
    clock = painter.clock(2300)
    luck = scramble(clock // ONE)
    age = clock % ONE - luck % 1024
    if luck < painter.intensity(500, ONE) and age >= 0:
        # Two strokes and an afterglow: fewer than three flashes in any second.
        flash = ONE - age * 9 if age < 400 else ONE - (age - 400) * 3
        reach = painter.detail * 3 + ONE // 3
        painter.glow(luck * 61 % ONE, reach, reach, painter.color(1900), flash * 3 // 2)


def sunrise(painter: Painter) -> None:
    """Dawn to warm daylight in ten minutes, and there it stays.

    Intensity: a whiter day.
    """
    day = min(painter.time_ms, 600_000) * 64 // 9375
    painter.field(500 + day * 3 // 8, 300 + day)
    painter.wave(ONE, 0, (ONE - day) // 7, 900)
    painter.colorize()
    reach = ONE // 4 + day // 2
    daylight = ease(day * 2 - ONE) * painter.intensity(ONE // 4, ONE) // ONE
    painter.glow(ONE // 2 - day // 2, reach, reach, 0xFFF0DC, daylight, day)


def sunset(painter: Painter) -> None:
    """A golden sky sinks through red to violet dusk in ten minutes.

    Intensity: the light that stays.
    """
    day = ONE - min(painter.time_ms, 600_000) * 64 // 9375
    dusk = painter.intensity(300, 1700)
    painter.field(day * 3 // 16 - 200, dusk + day)
    painter.wave(2 * ONE, ONE // 2, 400 + day // 5, 400)
    painter.noise(painter.detail * 2, painter.clock(13000), painter.clock(17000), 400, 0)
    painter.colorize()
