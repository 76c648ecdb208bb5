"""Each viper kernel against its plain statement, on every word size."""

import json
import random

import pytest

from tests.board.effects import plain_effect_kernels as plain
from tests.support.machines import MACHINES

CASES = 40
TURN = plain.TURN


def color(rng):
    return rng.choice([0, 0xFFFFFF, 0xFF00FF, *(rng.getrandbits(24) for _ in range(5))])


def word(rng):
    return rng.getrandbits(14) << 18 | rng.choice(
        [rng.getrandbits(18), 2**17 + rng.randint(-200, 2**14 + 200)]
    )


def ring(rng):
    return [color(rng) for _ in range(17)]


def stops(rng):
    return rng.choice([2, 8, 16, rng.randint(2, 16)])


def phase(rng):
    return rng.choice([0, 256 * TURN - 1, rng.getrandbits(28), rng.getrandbits(28)])


def step(rng):
    return rng.choice([1, TURN // 8, TURN, rng.randint(1, TURN // 20), rng.randint(1, 3 * TURN)])


def crest(rng):
    return rng.choice([1, 4095, rng.randint(1, 4095), rng.randint(1, 4095)])


def weight(rng):
    return rng.randint(-100, 100) * 2**18 + rng.randint(-128, 128)


def width(rng):
    return rng.choice([1, 256, rng.randint(256, 3000), rng.randint(1, 2**22)])


def between(low, high):
    return lambda rng: rng.choice([low, high, *(rng.randint(low, high) for _ in range(4))])


# What is in the buffer at first, then the arguments after out, index and end.
KERNELS = {
    "fill": (word, between(0, 2**24), between(-(2**14), 2**22)),
    "wave": (word, phase, step, crest, weight),
    "noise": (word, phase, step, phase, weight),
    "colorize": (word, ring, stops),
    "sweep": (word, phase, step, ring, stops),
    "stretch": (color,),
    "glow": (color, between(-3000, 9000), width, between(0, 2000), width, color, between(0, 256)),
    "sparkle": (
        color,
        phase,
        between(0, 4096),
        crest,
        lambda r: r.choice([-1, color(r)]),
        ring,
        stops,
    ),
}

RUNNER = """
import json
from array import array
from ws28xx_board.effects import kernels
for line in CASES.split("\\n"):
    words, index, end, arguments = json.loads(line)
    out = array("I", words)
    kernels.NAME(out, index, end, *[array("I", it) if type(it) is list else it for it in arguments])
    print(list(out))
"""


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize("name", KERNELS)
def test_kernel_computes_its_statement_and_leaves_the_other_pixels(name, machine):
    rng = random.Random(name)
    content, *arguments = KERNELS[name]
    cases = []
    for number in range(CASES):
        index = rng.randint(0, 4)
        end = index + number + (name == "stretch")
        words = [content(rng) for _ in range(end + 4)]
        cases.append((words, index, end, [argument(rng) for argument in arguments]))

    text = "\n".join(map(json.dumps, cases))
    printed = MACHINES[machine](RUNNER.replace("NAME", name).replace("CASES", repr(text)))

    for (words, index, end, values), line in zip(cases, printed.splitlines(), strict=True):
        inside = getattr(plain, name)(words[index:end], *values)
        assert json.loads(line) == words[:index] + inside + words[end:], (index, end, values)


@pytest.mark.parametrize("machine", MACHINES)
def test_clock_and_hash_compute_their_statements(machine):
    rng = random.Random(1)
    cases = [(between(0, 2**29)(rng), between(20, 100_000)(rng)) for _ in range(200)]
    printed = MACHINES[machine](
        "from ws28xx_board.effects.kernels import scramble, turns\n"
        f"print([[turns(time, period), scramble(time)] for time, period in {cases}])"
    )
    assert json.loads(printed) == [[plain.turns(*case), plain.scramble(case[0])] for case in cases]
