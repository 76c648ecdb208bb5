"""What each effect kernel computes, one pixel and one channel at a time, with unbounded ints.

Each function takes the words of out[index:end] and gives the new ones.
"""

TURN = 2**20
SPREAD = 0x2C1B3C6D
STIR = 0x297A2D39


def split(rgb):
    return list(rgb.to_bytes(4, "big")[1:])


def join(channels):
    return int.from_bytes(bytes(channels), "big")


def weigh(first, first_share, second, second_share):
    pairs = zip(split(first), split(second), strict=True)
    return join([(a * first_share + b * second_share) // 256 for a, b in pairs])


def hashed(seed):
    spread = seed * SPREAD % 2**32
    return (spread ^ spread >> 15) * STIR % 2**32


def smooth(x):
    return x * x * (3 * 256 - 2 * x) // 256**2


def triangle(phase, crest):
    phase = phase % TURN // 256
    if phase < crest:
        return phase * (TURN // crest) // 4096
    return (4096 - phase) * (TURN // (4096 - crest)) // 4096


def turns(time_ms, period_ms):
    return time_ms * int(TURN / period_ms + 0.5) % (256 * TURN)


def scramble(seed):
    return hashed(seed + 1) >> 20


def fill(words, low, high):
    return [(low + high * 2**18) % 2**32 for _ in words]


def wave(words, phase, step, crest, weight):
    return [
        (word + weight * smooth(triangle(phase + i * step, crest))) % 2**32
        for i, word in enumerate(words)
    ]


def noise(words, phase, step, clock, weight):
    def between(start, stop, phase):
        return start + (stop - start) * smooth(phase % TURN // 4096) // 256

    def height(knot):
        knot %= 256
        when = clock + knot * 0x9E377
        old, new = (hashed((when // TURN + n) % 256 * 256 + knot) >> 24 for n in (0, 1))
        return between(old, new, when)

    def value(at):
        return between(height(at // TURN), height(at // TURN + 1), at)

    return [(word + weight * value(phase + i * step)) % 2**32 for i, word in enumerate(words)]


def colorize(words, ring, stops):
    def color(word):
        hue, level = divmod(word, 2**18)
        level = min(max((level - 2**17) // 64, 0), 256)
        stop, along = divmod(hue * stops // 64, 256)
        of_next = along * level // 256
        return weigh(ring[stop], level - of_next, ring[stop + 1], of_next)

    return [color(word) for word in words]


def sweep(words, phase, step, ring, stops):
    places = [divmod((phase + i * step) // 512 % (stops * 256), 256) for i in range(len(words))]
    return [weigh(ring[stop], 256 - along, ring[stop + 1], along) for stop, along in places]


def stretch(words):
    def color(group, into):
        if group == len(words) // 4:
            return words[group]
        pairs = zip(split(words[group]), split(words[group + 1]), strict=True)
        return join([a + into * (b // 4 - a // 4) for a, b in pairs])

    return [color(*divmod(i, 4)) for i in range(len(words))]


def glow(words, x, before, body, after, rgb, opacity):
    def share(at):
        if at < x:
            return max(before - (x - at), 0) * (opacity * TURN // before) // TURN
        if at > x + body:
            return max(after - (at - x - body), 0) * (opacity * TURN // after) // TURN
        return opacity

    return [weigh(word, 256 - share(256 * i), rgb, share(256 * i)) for i, word in enumerate(words)]


def sparkle(words, clock, chance, crest, rgb, ring, stops):
    def color(number, under):
        own = (crest * STIR + number * SPREAD) ** 3 % 2**32 // 16
        age = (4 + own // 4096 % 4) * clock + own
        roll = (age // TURN % 256 * STIR + own) ** 2 % 2**28
        if roll // 2**17 >= chance // 2:
            return under
        share = triangle(age, crest)
        return weigh(
            under, 256 - share, ring[roll // 2**9 % 256 * stops // 256] if rgb < 0 else rgb, share
        )

    return [color(number, word) for number, word in enumerate(words, 1)]
