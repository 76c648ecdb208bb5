"""The engine's viper kernels against plain statements of their arithmetic, on three builds."""

import json
import random

import pytest

from tests.support.board_base import strip
from tests.support.machines import MACHINES
from ws28xx_board.settings.schema import with_defaults

ON_BOARD = """
import json
from array import array
from ws28xx_board.pixels import pictures as kernels
from ws28xx_board.pixels import kernels as shares
from ws28xx_board.pixels.layout import new_frame

def words(seed, count, mask):
    out = array("I", range(count))
    for index in range(count):
        seed = (seed * 1103515245 + 12345) % 2**31
        out[index] = (seed * 2 + index) & mask if index % 5 else mask
    return out

def checksum(data):
    return sum((index + 1) * value for index, value in enumerate(data))

curve = array("I", (value * value * 65536 // 65025 for value in range(256)))
for case in json.loads(CASES):
    frame = new_frame(case["strip"], bytearray(case["strip"]["wire_bytes"]))
    picture = words(case["seed"], frame.length, case["mask"])
    frame.plan[0], frame.plan[1] = case["gain"], case["rounding"]
    span = (picture, case["first"], case["end"], curve, case["scales"])
    frame.encode(*span, case["dithered"])
    results = [checksum(frame.wire), frame.load(*span)]

    first, end = case["first"], case["end"]
    new, old = words(1, frame.length, 0xFFFFFF), words(2, frame.length, 0xFFFFFF)
    kernels.blend(new, old, first, end, *case["weights"])
    kernels.flip(new, first, end)
    results.append(checksum(new))
    kernels.mix_in_white(new, 0, frame.length, picture)
    results.append(checksum(new))
    results.append([shares.ratio(*case["ratio"]), shares.portion(case["ratio"][0], case["gain"])])
    print(json.dumps(results))
"""
CURVE = [value * value * 65536 // 65025 for value in range(256)]


def words(seed, count, mask):
    out = []
    for index in range(count):
        seed = (seed * 1103515245 + 12345) % 2**31
        out.append((seed * 2 + index) & mask if index % 5 else mask)
    return out


def checksum(data):
    return sum((index + 1) * value for index, value in enumerate(data))


def channels(word):
    return [word >> 16 & 255, word >> 8 & 255, word & 255]


def word_of(red, green, blue):
    return red << 16 | green << 8 | blue


def random_case(chance, lengths):
    chip = chance.choice(["ws2812b", "ws2815", "ws2816", "ws2814", "ws2805"])
    pixels = chance.choice(lengths)
    settings = with_defaults(
        strip(chip=chip, pixels=pixels, reverse=chance.random() < 0.5, skip=min(pixels - 1, 2))
    )
    settings["color_order"] = "".join(
        chance.sample(*[order := settings["color_order"], len(order)])
    )
    length = pixels - settings["skip"]
    full = 0xFFFF if chip == "ws2816" else 0xFF00
    scale = chance.choice([full, chance.randint(0, full)])
    has_white = "w" in order
    own_whites = [chance.randint(0, full), chance.randint(0, full), 0]
    own_whites[2] = chance.randint(0, full) if "c" in order else 0
    first = chance.choice([0, chance.randint(0, length)])
    return {
        "strip": settings,
        "seed": chance.randint(0, 10**6),
        "mask": chance.choice([0xFFFFFF, 0xFFFFFFFF if has_white else 0xFFFFFF]),
        "first": first,
        "end": chance.choice([length, chance.randint(first, length)]),
        "scales": chance.choice([[scale] * 4, [chance.randint(0, full) for _ in range(4)]])
        + (chance.choice([[], own_whites]) if has_white else []),
        "gain": chance.choice([16384, chance.randint(0, 16384)]),
        "rounding": chance.choice([0, 2**23]),
        "dithered": chance.random() < 0.3,
        "weights": [chance.randint(0, 256) for _ in range(3)],
        "ratio": [chance.randint(0, 2 ** chance.randint(1, 30) - 1) for _ in range(2)],
    }


def light_of(word, scales, order):
    """Each die's light, out of 2**32."""
    light = dict(
        zip(
            "rgb",
            map(int.__mul__, [CURVE[it] for it in channels(word)], scales, strict=False),
            strict=False,
        )
    )
    if "w" in order:
        kept, white, warm = scales[4:] or (0, 0, 0)
        moved = max(0, min(light.values()) - kept * 65536)
        light = {die: value - moved for die, value in light.items()}
        light["w"] = CURVE[word >> 24] * warm
        light["c" if "c" in order else "w"] = moved + CURVE[word >> 24] * white
    return light


def plain_wire(case, picture):
    settings = case["strip"]
    order, bits = settings["color_order"], settings["bits"]
    scales = [scale * case["gain"] >> 14 for scale in case["scales"]]
    most = 2**32 - 2 ** (32 - bits)
    pixels = [bytes(len(order) * bits // 8)] * len(picture)
    for position in range(case["first"], case["end"]):
        rounding = case["rounding"]
        if case["dithered"] and rounding and bits == 8:
            rounding = (rounding + position * 0x9E3779) % 2**24
        light = light_of(picture[position], scales, order)
        pixels[position] = b"".join(
            (min(light[die], most) + (rounding >> bits - 8) >> 32 - bits).to_bytes(bits // 8)
            for die in order
        )
    skipped = bytes(len(pixels[0]) * settings["skip"])
    return skipped + b"".join(pixels[::-1] if settings["reverse"] else pixels)


def plain_load(case, picture):
    total = max if case["strip"]["current_model"] == "series" else sum
    order = case["strip"]["color_order"]
    lit = picture[case["first"] : case["end"]]
    return sum(total(light_of(word, case["scales"], order).values()) for word in lit) / 65536


def plain_blend_and_flip(case, length):
    new, old = words(1, length, 0xFFFFFF), words(2, length, 0xFFFFFF)
    span = slice(case["first"], case["end"])
    new[span] = [
        word_of(
            *(
                (ours * (256 - weight) + theirs * weight + 128) // 256
                for ours, theirs, weight in zip(
                    channels(a), channels(b), case["weights"], strict=False
                )
            )
        )
        for a, b in zip(new[span], old[span], strict=False)
    ][::-1]
    return new


@pytest.mark.parametrize("machine", MACHINES)
def test_kernels_give_what_their_plain_statements_give(machine):
    chance = random.Random(11)
    # In helpings that fit the RV32 build's heap. Long runs have loops of their own.
    for lengths in [[1, 2, 9, 300]] * 6 + [[600]] * 3:
        cases = [random_case(chance, lengths) for _ in range(20)]
        printed = MACHINES[machine](f"CASES = {json.dumps(cases)!r}\n{ON_BOARD}")
        for case, line in zip(cases, printed.splitlines(), strict=True):
            wire, load, blended, mixed, (ratio, portion) = json.loads(line)
            length = case["strip"]["pixels"] - case["strip"]["skip"]
            picture = words(case["seed"], length, case["mask"])
            assert wire == checksum(plain_wire(case, picture)), case
            assert 0 <= load - plain_load(case, picture) <= 8 * length + 3, case
            assert blended == checksum(plain_blend_and_flip(case, length))
            assert mixed == checksum(
                word_of(*(min(255, it + (word >> 24)) for it in channels(word))) for word in picture
            )
            part, whole = case["ratio"]
            assert 0 <= (16384 if part >= whole else part * 16384 / whole) - ratio < 2.1
            assert portion == part * case["gain"] // 16384
