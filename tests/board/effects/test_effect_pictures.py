"""What every effect must do, whatever its design. A new effect is covered with no change here."""

import functools
import itertools
import json

import numpy as np
import pytest

from tests.support.machines import MACHINES
from tests.support.micropython import run_micropython
from tests.support.stepped_board import SteppedBoard

PRELUDE = """
import binascii, gc, hashlib, json, micropython
from array import array
from ws28xx_board import effects
from ws28xx_board.effects import palettes

def draw_locked(painter, out, first, end, time_ms):
    # As the driver does. A float, or a number that outgrew 31 bits, would raise MemoryError.
    micropython.heap_lock()
    try:
        painter.draw(out, first, end, time_ms)
    finally:
        micropython.heap_unlock()
"""
GUARD = 0x5AA55AA5
MINUTE = range(0, 60_000, 170)
# The two that run once, for ten minutes.
SLOW = {"Sunrise": 11, "Sunset": 11}


def evaluate(code, bits=32):
    return json.loads(run_micropython(PRELUDE + code, bits))


@functools.cache
def names():
    return evaluate("print(json.dumps(effects.names()))")


@functools.cache
def films(length, times=MINUTE, palette="Default", rgb=0x2080FF, intensity=50, slow=True):
    """Each effect's frames, as an array of time, pixel and channel."""
    printed = run_micropython(
        f"""{PRELUDE}
out = array("I", range({length}))
for name in effects.names():
    painter = effects.Painter(name, {palette!r}, {rgb}, {intensity}, {length})
    for time_ms in {times!r}:
        draw_locked(painter, out, 0, {length}, time_ms * {SLOW if slow else {}}.get(name, 1))
        print(binascii.hexlify(out).decode())
""",
        32,
    )
    frames = np.frombuffer(bytes.fromhex(printed), np.uint8).reshape(-1, len(times), length, 4)
    assert not frames[..., 3].any(), "the top byte of a colour is 0"
    return dict(zip(names(), frames[..., 2::-1].astype(int), strict=True))


def distance(first, second):
    return np.abs(first - second).mean()


def test_there_are_enough_effects_and_palettes():
    palettes = evaluate("print(json.dumps(palettes.names()))")
    assert {"Rainbow", "Candle", "Fire", "Breathe", "Comet", "Sunrise"} <= set(names())
    assert len(set(names())) == len(names()) >= 24
    assert palettes[0] == "Default"
    assert len(set(palettes)) == len(palettes) > 16


def test_exists_knows_just_the_effects():
    near_misses = ["", "fire", "flames", "Party", "Fire:Fire", "Bounce Chase", "Fir", "Wipe\n"]
    asked = near_misses + names()
    assert evaluate(f"print(json.dumps([n for n in {asked} if effects.exists(n)]))") == names()


def test_any_two_effects_differ():
    for (one, first), (other, second) in itertools.combinations(films(60).items(), 2):
        assert distance(first, second) > 12, (one, other)


def test_any_two_palettes_differ():
    rings = evaluate("""
print(json.dumps({name: list(palettes.ring(name)) for name in palettes.names()[1:]}))""")
    assert rings["Rainbow"][:4] == [0xFF0000, 0xFF8800, 0xEEEE00, 0x00FF00]
    assert all(len(ring) == 9 and ring[0] == ring[8] for ring in rings.values())
    channels = {name: np.array(ring, "<u4").view(np.uint8) * 1.0 for name, ring in rings.items()}
    for one, other in itertools.combinations(channels, 2):
        assert distance(channels[one], channels[other]) > 7, (one, other)


@pytest.mark.parametrize("length", [1, 2, 8, 60, 1024])
def test_each_effect_is_bright_and_moves_at_any_length(length):
    times = MINUTE if length < 1024 else MINUTE[::7]
    for name, film in films(length, times).items():
        assert film.max() > 150, name
        assert np.median(np.ptp(film, axis=0).max(axis=1)) > 40, f"{name} hardly moves"


def test_each_effect_follows_intensity_and_palette():
    low, high = films(60, intensity=0), films(60, intensity=100)
    forest, rose = films(60, palette="Forest"), films(60, palette="Rose")
    for name in names():
        assert distance(low[name], high[name]) > 3, name
        assert distance(forest[name], rose[name]) > 3, name


def test_uses_color_is_true_of_just_the_effects_that_take_the_color():
    said = evaluate("print(json.dumps([n for n in effects.names() if effects.uses_color(n)]))")
    red, blue = films(8, rgb=0xFF0000), films(8, rgb=0x0000FF)
    assert said == [name for name in names() if distance(red[name], blue[name])]
    for name in said:
        assert not red[name][..., 1:].any(), f"{name} shows more than red"


def test_the_picture_depends_on_the_time_alone_and_survives_the_clock_wrap():
    times = range(2**28 - 3000, 2**28 + 3000, 250)
    forwards = films(20, times, slow=False)
    backwards = films(20, times[::-1], slow=False)
    before_wrap = films(20, range(times.start + 2**28, 2**29 + 1, 250), slow=False)
    for name, film in forwards.items():
        assert (film == backwards[name][::-1]).all(), name
        assert (film[:13] == before_wrap[name]).all(), name


def test_sunrise_only_brightens_and_then_stays():
    light = films(60, range(0, 700_000, 5000), slow=False)["Sunrise"].mean(axis=(1, 2))
    assert 0 < light[0] < 25
    assert (np.diff(light[:121]) > -0.5).all()
    assert light[120] > 200
    assert (light[120:] == light[120]).all()


def test_no_effect_flashes_the_whole_light_more_than_three_times_a_second():
    # A flash as WCAG counts one: a rise and a fall, each by a tenth of full linear light.
    for name, film in films(60, range(0, 30_000, 20), intensity=100, slow=False).items():
        light = ((film / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]).mean(axis=1)
        turns, rising, extreme = [], True, light[0]
        for frame, value in enumerate(light):
            if (extreme - value if rising else value - extreme) >= 0.1:
                turns.append(frame)
                rising = not rising
            extreme = max(extreme, value) if rising else min(extreme, value)
        assert all(b - a >= 50 for a, b in zip(turns, turns[6:], strict=False)), name


def test_all_machines_draw_the_same_bytes_within_bounds_and_allocate_nothing():
    code = f"""{PRELUDE}
for name in effects.names():
    digest = hashlib.sha256()
    for length, intensity in (1, 0), (3, 100), (4, 0), (9, 100), (511, 0), (513, 50), (4096, 100):
        painter = effects.Painter(name, "Party", 0, intensity, length)
        out = array("I", range(length + 4))
        out[1] = out[-2] = {GUARD}
        for time_ms in 0, 1234, 77_777, 599_999, 1 << 28, (1 << 29) - 1:
            draw_locked(painter, out, 2, 2 + length, time_ms)
            digest.update(out)
        assert out[1] == out[-2] == {GUARD}, name
    print(name, binascii.hexlify(digest.digest()).decode())
"""
    first, *others = (run(code).splitlines() for run in MACHINES.values())
    assert len(first) == len(names())
    assert others == [first, first]


def test_no_number_outgrows_a_small_int_at_any_time():
    count = evaluate("""
import random
random.seed(1)
out = array("I", range(4096))
count = 0
for name in effects.names():
    for length in 4, 5, 8, 13, 60, 300, 1024, 4096:
        for intensity in 0, 37, 100:
            painter = effects.Painter(name, "Default", 0xFFFFFF, intensity, length)
            for _ in range(100):
                draw_locked(painter, out, 0, length, random.getrandbits(29))
                count += 1
print(count)""")
    assert count == len(names()) * 8 * 3 * 100


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('Painter("flames", "Default", 0, 50, 8)', "There is no effect named 'flames'"),
        ('Painter("Fire", "Fire c00", 0, 50, 8)', "There is no palette named 'Fire c00'"),
        ('Painter("Fire", "", 0, 50, 8)', "There is no palette named ''"),
        *(
            (f'Painter("Fire", "Default", 0, 50, 8).draw(out, {span}, 0)', "does not fit")
            for span in ("-1, 7", "3, 11", "0, 9")
        ),
    ],
)
def test_bad_arguments_are_refused(call, message):
    said = evaluate(f"""
out = array("I", range(10))
try:
    effects.{call}
except ValueError as error:
    print(json.dumps(str(error)))""")
    assert message in said


def test_only_the_effects_that_are_shown_take_heap():
    with SteppedBoard(bits=32, history=1) as board:

        def live_bytes_after(*names):
            for name in (*names, "Rainbow"):
                board.set_light("Strip", on=True, effect=name, transition_ms=0)
                board.advance(20)
            return board.live_bytes()

        names = board.action("describe")["effects"]
        start = live_bytes_after("Fire")
        # Each is some 300 bytes, and a stale pointer on the stack may hold on to a few.
        assert live_bytes_after(*names) - start < 3000 < 300 * len(names)
