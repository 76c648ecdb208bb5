"""Effects of the user's own on the shipped firmware, by what the chips show."""

import ast
import contextlib
import re
import shutil
from pathlib import Path

import pytest

from tests.support.board_base import strip
from tests.support.pages import DOCS
from tests.support.stepped_board import PowerCut, SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_tools import firmware

PAGE = (DOCS / "own-effects.md").read_text(encoding="utf-8")
SAMPLE = Path(__file__).parents[2] / "formats" / "flash_1_own" / "effects"
PLAIN = {"gamma": 1, "transition_ms": 0}
RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def effect(*lines, top=""):
    return top + "def mine(painter):\n" + "".join(f"    {line}\n" for line in lines)


def after_a_while(line, top=""):
    """Green, until it runs `line` as its fourth, at moments that no trial looks at."""
    lines = "painter.fill(0xFF00)", "if 3000 < painter.time_ms < 9000:", f"    {line}"
    return effect(*lines) + top


def install(board, source, **request):
    return board.action("install_effect", source.encode(), **request)


def show(board, name, duration_ms=100, **more):
    board.set_light("Strip", on=True, effect=name, **more)
    return board.advance(duration_ms)


def notices(board):
    return board.action("status")["notices"]


@pytest.fixture
def board():
    with SteppedBoard([strip(pixels=60, **PLAIN)], bits=32) as board:
        board.set_light("Strip", on=True, rgb=BLUE)
        yield board


def test_the_three_examples_move_and_take_no_memory(board):
    examples = re.findall(r"(?s)```python\n(.*?)```", PAGE)
    names = [install(board, example)["effect"]["name"] for example in examples]
    assert names == ["Beacon", "Tide", "Slow smoke"]
    for name in names:
        assert len({tuple(frame.pixels) for frame in show(board, name, 2000)}) > 50
        assert board.reports()["Strip"].effect == name
    show(board, "Beacon", rgb=RED)
    assert [any(channel) for channel in zip(*board.pixels(), strict=True)] == [True, False, False]
    assert not notices(board)


def test_every_brush_takes_the_documented_names(board):
    calls = [it for it in re.findall(r"`(\w+\(.*?\))`", PAGE) if it != "colorize()"]
    calls = [it for it in calls if not it.startswith(("swell", "ease", "scramble"))]
    assert len(calls) == 12
    lines = ["painter.length + painter.detail + painter.time_ms + swell(ease(scramble(1)))"]
    for call in calls:
        name, arguments = call[:-1].split("(", 1)
        keywords = [it.split("=")[0] + "=100" for it in arguments.split(", ")]
        lines += ["painter.field(0, 0)", f"painter.{name}({', '.join(keywords)})"]
    install(board, effect(*lines, "painter.field(0, 0)", "painter.colorize()", "painter.fill(255)"))
    show(board, "Mine")
    assert board.pixels() == [BLUE] * 60


def test_a_copy_of_a_built_in_effect_paints_the_same(board):
    for module, name, palette in ("flames", "fire", "Fire"), ("festive", "fireworks", "Party"):
        text = (firmware.SOURCE / "effects" / "designs" / f"{module}.py").read_text()
        (node,) = (it for it in ast.parse(text).body if getattr(it, "name", "") == name)
        top = f"from ws28xx_board.effects.painter import ONE, Painter\nPALETTE = {palette!r}\n"
        install(board, top + ast.get_source_segment(text, node), name="Copy")
        board.eval(
            "from ws28xx_board.effects import Painter\nfrom array import array\n"
            "def picture(name, time_ms):\n"
            "    out = array('I', range(60))\n"
            "    Painter(name, 'Default', 0, 50, 60).draw(out, 0, 60, time_ms)\n"
            "    return list(out)"
        )
        ours, theirs = (
            board.eval(f"[picture({it!r}, at) for at in range(0, 9000, 700)]")
            for it in (name.title(), "Copy")
        )
        assert ours == theirs


@pytest.mark.parametrize("pixels", [1, 600])
def test_no_value_takes_a_brush_out_of_its_bounds(pixels):
    source = effect(
        "seed = painter.time_ms // 16",
        "a, b, c = _wild(seed), _wild(seed // 3 + 99), _wild(seed // 7 + 999)",
        "painter.sweep(a, b)",
        "painter.field(a, b)",
        "painter.wave(a, b, c, a, b)",
        "painter.noise(c, a, b, c, a)",
        "painter.glow(a, b, c, painter.mix(a, b, c), b, c)",
        "painter.sparkle(c, a, b, painter.color(a, b) + painter.clock(a) + painter.wander(b, c))",
        top="_WILD = (0, 1, -1, 4096, -256, 99999, 1073741823, -1073741823)\n"
        "def _wild(seed):\n    return _WILD[scramble(seed) % 8]\n",
    )
    with SteppedBoard([strip(pixels=pixels)], bits=32, history=5) as board:
        install(board, source)
        show(board, "Mine", 10_000)
        assert not notices(board)


def test_it_is_replaced_while_it_shows_outlasts_a_power_cut_and_is_removed(board):
    install(board, effect("painter.fill(0xFF0000)"), name="Über")
    show(board, "Über")
    install(board, effect("painter.fill(0xFF00)"), name="ÜbER")
    board.advance(5000)
    assert board.pixels() == [GREEN] * 60
    board.power_cut()
    board.advance(100)
    assert (board.pixels(), board.reports()["Strip"].effect) == ([GREEN] * 60, "Über")

    board.action("remove_effect", name="Über")
    board.advance(100)
    assert board.pixels() == [BLUE] * 60
    assert "Über" not in board.action("describe")["effects"]
    assert not list((board.flash / "effects").iterdir())


def test_a_power_cut_at_any_step_leaves_the_old_effect_or_the_new(board):
    install(board, effect("painter.fill(0xFF0000)"))
    for steps in range(1, 400, 37):
        board.cut_power_after(steps)
        with contextlib.suppress(PowerCut):
            install(board, effect("painter.fill(0xFF00)"))
        board.power_cut()
        show(board, "Mine")
        assert board.pixels()[0] in (RED, GREEN)
        assert not notices(board)
    assert board.pixels()[0] == GREEN


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (after_a_while("painter.fill(1 // 0)"), "line 4: ZeroDivisionError"),
        (after_a_while("painter.field(0, 0); raise SystemExit"), "line 4: SystemExit"),
        (after_a_while("painter.fill(painter.length / 2)"), "line 4: it needs memory"),
        (after_a_while("_nap(300)", "_nap = __import__('time').sleep_ms\n"), "it is too slow"),
    ],
)
def test_one_that_fails_later_is_switched_off_for_good_with_no_flash(board, source, reason):
    install(board, source)
    frames = show(board, "Mine", 12_000)
    assert {pixel for frame in frames for pixel in frame.pixels} <= {GREEN, DARK, BLUE}
    for _ in range(2):
        assert (board.pixels(), board.reports()["Strip"].effect) == ([BLUE] * 60, "None")
        (notice,) = notices(board)
        assert notice.startswith("The effect 'Mine' is switched off: " + reason)
        with pytest.raises(Refusal, match="no effect"):
            show(board, "Mine")
        board.power_cut()
        board.advance(100)

    install(board, effect("painter.fill(0xFF0000)"))
    show(board, "Mine")
    assert (board.pixels(), notices(board)) == ([RED] * 60, [])


def test_mistakes_are_refused_with_their_line_and_change_nothing(board):
    install(board, effect("painter.fill(0xFF0000)"))
    show(board, "Mine")
    sound = effect("pass")
    for source, reason in (
        (effect("x = 1", "x = = 2"), "line 3: SyntaxError"),
        (effect("painter.glo(1)"), "line 2: AttributeError: painter has no attribute 'glo'"),
        (effect("painter.wave(1, 2, 3, 4)"), r"line 2: .* need painter.field\(\) first"),
        (effect("painter.fill(painter.time_ms * 10)"), "line 2: it needs memory"),
        (effect("x = [painter]"), "line 2: it needs memory"),
        (effect("mine(painter)"), "line 2: RuntimeError"),
        (effect("_nap(30)", top="_nap = __import__('time').sleep_ms\n"), "too slow"),
        ("@micropython.viper\n" + sound, "line 1: .* machine code"),
        ("x = 1\r @micropython.native\r" + sound, "line 2: .* machine code"),
        ("M\x06\0\x1f", "compiled code"),
        ("import math\n" + sound, "line 1: an effect imports nothing"),
        (sound + sound, "line 3: a file is one effect"),
        ("", "no function"),
        (sound + "#" * 4000, "may have 4000"),
        ("_TABLE = bytearray(9000)\n" + sound, "may hold 8000"),
        (sound.replace("mine", "fire"), "name of a built-in effect"),
    ):
        with pytest.raises(Refusal, match=reason):
            install(board, source)
    board.advance(100)
    assert (board.pixels(), notices(board)) == ([RED] * 60, [])


def test_one_that_no_light_shows_is_unloaded_and_no_longer_a_suspect(board):
    install(board, effect("pass"))
    show(board, "Mine", 11_000)
    assert "Mine" in (board.flash / "effects" / "running.json").read_text()
    show(board, "Fire", 11_000)
    assert not (board.flash / "effects" / "running.json").exists()


def test_pulses_give_way_and_then_the_budget_refuses():
    with SteppedBoard([strip(pixels=30, **PLAIN)], bits=32) as board:
        assert board.action("describe")["routes"] == {"1": "pulses"}
        source = effect("painter.fill(0xFF00)", top="_TABLE = bytearray(3000)\n")
        names = []
        with pytest.raises(Refusal, match="KB of memory") as refused:
            while True:
                names.append(install(board, source, name=f"E{len(names)}")["effect"]["name"])
        assert (refused.value.code, len(names) >= 4) == ("no_memory", True)
        for _ in range(2):
            assert board.action("describe")["routes"] == {"1": "bitstream"}
            for name in names:
                show(board, name)
            assert (board.pixels(), notices(board)) == ([GREEN] * 30, [])
            board.power_cut()


def test_the_stored_sample_opens_and_a_damaged_one_is_switched_off(board):
    board.power_off()
    folder = shutil.copytree(SAMPLE, board.flash / "effects")
    board.power_on()
    show(board, "Stripes")
    assert {(255, 0, 17), (255, 255, 255)} <= set(board.pixels())

    board.power_off()
    (file,) = folder.glob("*.txt")
    file.write_bytes(file.read_bytes()[:-9])
    (folder / "junk.txt").write_bytes(b"[1]\n")
    board.power_on()
    show(board, "Stripes")
    assert notices(board) == ["The effect 'Stripes' is switched off: its file is damaged"]


def test_one_that_fails_in_a_segment_leaves_the_others_running():
    halves = [{"name": name, "start": at, "length": 8} for name, at in (("A", 0), ("B", 8))]
    with SteppedBoard([strip(pixels=16, segments=halves, **PLAIN)], bits=32) as board:
        install(board, after_a_while("raise ValueError('two\\nlines')"))
        install(board, effect("painter.fill(0xFF0000)"), name="Sound")
        board.set_light("A", on=True, rgb=BLUE, effect="Mine")
        board.set_light("B", on=True, effect="Sound")
        board.advance(1000)
        assert board.pixels() == [GREEN] * 8 + [RED] * 8
        board.advance(3000)
        assert board.pixels() == [BLUE] * 8 + [RED] * 8
        assert notices(board)[0].endswith("line 4: ValueError: two lines")
