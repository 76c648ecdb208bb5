"""The per-pixel loops behind all effects. Each writes out[index:end] and nothing else.

A word of `out` is either a colour, 0xRRGGBB, or a point of a field that `colorize` turns into one.
A field word has a hue in its top 14 bits, which wraps round the palette, and a level in the other
18, where 2**17 is dark and 2**17 + 2**14 is full. One addition therefore moves both.

Phases count 2**20 to a turn, and a ring is a palette's `stops` colours and its first again. Two
colours are mixed as red and blue in one multiplication and green in another. Every right shift of
a value that may pass 31 bits is masked, so that 32-bit and 64-bit machines agree.
"""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr32

_TURN = const(1 << 20)
_STOP = const(1 << 17)
_RED_BLUE = const(0xFF00FF)
_GREEN = const(0xFF00)
_QUARTERS = const(0x3F3F3F)
_SPREAD = const(0x2C1B3C6D)  # Odd multipliers for hashing, below 2**30 to stay small ints.
_STIR = const(0x297A2D39)


@micropython.viper
def turns(time_ms: int, period_ms: int) -> int:
    """The phase of a clock that counts 256 periods. It runs smoothly through a jump of 2**28 ms."""
    return time_ms * ((_TURN + (period_ms >> 1)) // period_ms) & 0xFFFFFFF


@micropython.viper
def scramble(seed: int) -> int:
    """A hash of `seed`, from 0 to 4095."""
    seed = (seed + 1) * _SPREAD
    return (seed ^ seed >> 15 & 0x1FFFF) * _STIR >> 20 & 0xFFF


@micropython.viper
def fill(out: ptr32, index: int, end: int, low: int, high: int):
    """Set each word to `low`, plus `high` in the place of the hue."""
    low += high << 18
    while index < end:
        out[index] = low
        index += 1


@micropython.viper
def wave(out: ptr32, index: int, end: int, phase: int, step: int, crest: int, weight: int):
    """Add `weight` times a smooth wave from 0 to 256, which peaks `crest` / 4096 into each turn."""
    rise = _TURN // crest
    fall = _TURN // (4096 - crest)
    while index < end:
        x = phase >> 8 & 4095
        x = x * rise >> 12 if x < crest else (4096 - x) * fall >> 12
        out[index] += ((768 - x - x) * x * x >> 16) * weight
        phase += step
        index += 1


@micropython.viper
def noise(out: ptr32, index: int, end: int, phase: int, step: int, clock: int, weight: int):
    """Add `weight` times smooth noise from 0 to 255.

    Knots lie a turn of `phase` apart. Each glides to a new random height in each turn of `clock`,
    out of step with its neighbours, so that the whole has no beat.
    """
    knot = phase >> 20
    phase = (phase & _TURN - 1) + _TURN
    right = 0
    while index < end:
        when = clock + (knot & 255) * 0x9E377
        old = (when >> 12 & 0xFF00 | knot & 255) * _SPREAD
        new = (when + _TURN >> 12 & 0xFF00 | knot & 255) * _SPREAD
        old = (old ^ old >> 15 & 0x1FFFF) * _STIR >> 24 & 255
        new = (new ^ new >> 15 & 0x1FFFF) * _STIR >> 24 & 255
        x = when >> 12 & 255
        left = right
        right = old + (((768 - x - x) * x * x >> 16) * (new - old) >> 8)
        slope = right - left
        while phase < _TURN and index < end:
            x = phase >> 12
            out[index] += ((((768 - x - x) * x * x >> 16) * slope >> 8) + left) * weight
            phase += step
            index += 1
        phase -= _TURN
        knot += 1


@micropython.viper
def colorize(out: ptr32, index: int, end: int, ring: ptr32, stops: int):
    """Replace each field word by the ring's colour at its hue, dimmed to its level."""
    while index < end:
        word = out[index]
        level = (word >> 6 & 0xFFF) - 0x800
        if level > 0:
            if level > 256:
                level = 256
            word = (word >> 18 & 0x3FFF) * stops
            stop = word >> 14
            of_next = (word >> 6 & 255) * level >> 8
            level -= of_next
            word = ring[stop]
            following = ring[stop + 1]
            out[index] = (
                (word & _RED_BLUE) * level + (following & _RED_BLUE) * of_next >> 8 & _RED_BLUE
            ) | ((word & _GREEN) * level + (following & _GREEN) * of_next >> 8 & _GREEN)
        else:
            out[index] = 0
        index += 1


@micropython.viper
def sweep(out: ptr32, index: int, end: int, phase: int, step: int, ring: ptr32, stops: int):
    """Lay the ring's colours along the pixels, one stretch between two of its stops at a time.

    Here the phase counts 2**17 from one stop to the next.
    """
    while index < end:
        stop = (phase >> 17) % stops
        red_blue = ring[stop] & _RED_BLUE
        green = ring[stop] >> 8 & 255
        red_blue_slope = (ring[stop + 1] & _RED_BLUE) - red_blue
        green_slope = (ring[stop + 1] >> 8 & 255) - green
        red_blue <<= 8
        green <<= 8
        phase &= _STOP - 1
        stretch_end = index + (_STOP - 1 - phase) // step + 1
        if stretch_end > end:
            stretch_end = end
        while index < stretch_end:
            x = phase >> 9
            out[index] = (x * red_blue_slope + red_blue >> 8 & _RED_BLUE) | (
                x * green_slope + green & _GREEN
            )
            phase += step
            index += 1
        phase += stop << 17


@micropython.viper
def stretch(out: ptr32, index: int, end: int):
    """Spread the first (end - index) // 4 + 1 colours to every fourth pixel, and step between.

    The pixels past the last of them repeat it. There must be at least one pixel.
    """
    samples = ptr32(int(out) + (index << 2))
    groups = end - index >> 2
    index += groups << 2
    while index < end:
        out[index] = samples[groups]
        index += 1
    # Backwards, so that no sample is overwritten before it is read.
    index = groups
    out = ptr32(int(samples) + (groups << 4))
    right = samples[groups] >> 2 & _QUARTERS
    while index:
        index -= 1
        out = ptr32(int(out) - 16)
        color = samples[index]
        left = color >> 2 & _QUARTERS
        step = right - left
        right = left
        out[0] = color
        out[1] = out[0] + step
        out[2] = out[1] + step
        out[3] = out[2] + step


@micropython.viper
def glow(
    out: ptr32,
    index: int,
    end: int,
    x: int,
    before: int,
    body: int,
    after: int,
    rgb: int,
    opacity: int,
):
    """Mix in `rgb`: with `opacity` / 256 along a body, fading to nothing before and after it.

    Lengths are in 256ths of a pixel. The body starts `x` past the middle of the pixel at `index`.
    """
    last = index + (x + body + after >> 8)
    if last < end:
        end = last + 1
    if x > before:
        index += x - before + 255 >> 8
        x = before - (before - x & 255)
    fade_in = (opacity << 20) // before
    fade_out = (opacity << 20) // after
    while index < end:
        share = opacity
        if x > 0:
            share = (before - x) * fade_in >> 20
        elif x + body < 0:
            share = (x + body + after) * fade_out >> 20
        under = out[index]
        rest = 256 - share
        out[index] = ((under & _RED_BLUE) * rest + (rgb & _RED_BLUE) * share >> 8 & _RED_BLUE) | (
            (under & _GREEN) * rest + (rgb & _GREEN) * share >> 8 & _GREEN
        )
        x -= 256
        index += 1


@micropython.viper
def sparkle(
    out: ptr32,
    index: int,
    end: int,
    clock: int,
    chance: int,
    crest: int,
    rgb: int,
    ring: ptr32,
    stops: int,
):
    """Let single pixels swell to `rgb` and fade, or to one of the ring's stops if that is -1.

    Each pixel has its own phase, and 4 to 7 lives in a turn of `clock`. It shows in `chance` / 4096
    of them, and peaks `crest` / 4096 into each.
    """
    rise = _TURN // crest
    fall = _TURN // (4096 - crest)
    seed = crest * _STIR
    chance >>= 1
    while index < end:
        seed += _SPREAD
        own = seed * seed * seed >> 4
        age = (own >> 12 & 3 | 4) * clock + own
        roll = (age >> 20 & 255) * _STIR + own
        roll *= roll
        if roll >> 17 & 2047 < chance:
            age = age >> 8 & 4095
            share = age * rise >> 12 if age < crest else (4096 - age) * fall >> 12
            over = ring[(roll >> 9 & 255) * stops >> 8] if rgb < 0 else rgb
            under = out[index]
            rest = 256 - share
            out[index] = (
                (under & _RED_BLUE) * rest + (over & _RED_BLUE) * share >> 8 & _RED_BLUE
            ) | ((under & _GREEN) * rest + (over & _GREEN) * share >> 8 & _GREEN)
        index += 1
