"""`ws28xx effect`, and own effects in backups, updates and the watchdog's restart."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image

from tests.support.board_base import strip
from tests.support.pages import DOCS
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call, target
from ws28xx_tools.preview import rehearsal

EXAMPLES = re.findall(r"(?s)```python\n(.*?)```", (DOCS / "own-effects.md").read_text())
SAMPLE = Path(__file__).parents[1] / "formats" / "backup_1_effects.json"
STRIPS = [strip(gamma=1, transition_ms=0)]
GREEN = "# Grün\n" * 100 + "def all_green(painter):\n    painter.fill(0xFF00)\n"


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "effect.py").write_text(text, encoding=encoding)
        return tmp_path / "effect.py"

    return write


def shows(board, effect, color):
    call(board, "set_light", light=1, on=True, effect=effect)
    board.wait_for(lambda: board.pixels() == [color] * 8)


@pytest.mark.parametrize("example", EXAMPLES, ids=["beacon", "tide", "smoke"])
def test_preview_shows_an_example_moving_and_its_cost(ws28xx, file, example):
    printed = ws28xx("effect", "preview", file(example))
    assert len(set(re.findall(r"\|(.{60})\|", printed))) > 4
    assert re.search(r"Work +\d.*\n +Time +about .* ms .*\n +Memory +about .* KB", printed)


def test_preview_plays_in_a_terminal_and_draws_a_picture(ws28xx, file, tmp_path, monkeypatch):
    for name, value in ("FORCE_COLOR", "1"), ("COLORTERM", "truecolor"), ("TERM", "xterm"):
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("NO_COLOR", raising=False)
    source = file("def halves(p):\r\n\tp.glow(0, 0, 0, p.color(0), body=ONE // 2)\r\n", "utf-16")
    options = "--color", "#0080ff", "--seconds", 1, "--picture", tmp_path / "out.png"
    assert "\x1b[48;2;0;128;255m" in ws28xx("effect", "preview", source, *options)
    with Image.open(tmp_path / "out.png") as picture:
        assert [picture.getpixel((x, 9)) for x in (50, 400)] == [(0, 128, 255), (0, 0, 0)]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("painter.fill(0", "SyntaxError"),
        ("painter.fill(colour)", "NameError"),
        ("painter.fill(painter.length / 2)", "it needs memory"),
        ("x *= painter.clock(900) * ONE", "a number passes 2**30"),
        ("x //= painter.time_ms - 970", "ZeroDivisionError"),
        ("while x: x = 2", "it does not come to an end"),
        ("import math", "imports nothing"),
    ],
)
def test_preview_names_a_mistake_and_its_line(ws28xx, file, monkeypatch, line, reason):
    monkeypatch.setattr(rehearsal, "PATIENCE_S", 4 if "while" in line else 30)
    source = file(f"def mine(painter):\n    x = 1\n    {line}\n")
    printed = ws28xx("effect", "preview", source, status=1)
    assert re.search(
        rf"effect.py, line 3: .*{re.escape(reason)}.*\n    {re.escape(line)}\n", printed
    )


def test_an_effect_is_installed_listed_updated_around_backed_up_and_removed(ws28xx, file, tmp_path):
    backup = tmp_path / "backup.json"
    with SimulatedBoard({"strips": STRIPS, "palettes": {"Two": "ff0000 0000ff"}}) as board:
        assert "Installed 'All green'" in ws28xx("effect", "install", *target(board), file(GREEN))
        assert ws28xx("effect", "list", *target(board)) == "All green\n"
        printed = ws28xx("effect", "install", *target(board), file(GREEN), "--name=Fire", status=1)
        assert "name of a built-in effect" in printed
        ws28xx("update", *target(board))
        shows(board, "All green", (0, 255, 0))
        assert "1 palette and 1 effect" in ws28xx("backup", *target(board), backup)
        assert json.loads(backup.read_text())["effects"][0]["source"] == GREEN
        ws28xx("effect", "remove", *target(board), "all green")
        assert "no effects" in ws28xx("effect", "list", *target(board))
        assert "no effect of your own" in ws28xx("effect", "remove", *target(board), "x", status=1)
    with SimulatedBoard([]) as heir:
        ws28xx("restore", *target(heir), backup)
        shows(heir, "All green", (0, 255, 0))
        assert "Two" in call(heir, "describe")["palettes"]


def test_the_sample_backup_restores_and_what_was_off_is_never_run(ws28xx):
    with SimulatedBoard([]) as board:
        ws28xx("restore", *target(board), SAMPLE)
        listed = ws28xx("effect", "list", *target(board))
        assert listed == "Stripes\nStuck (switched off: the board hung while it ran)\n"
        assert "Stuck" not in call(board, "describe")["effects"]


def hang(board, action, data=b"", **request):
    """Make a call that the board does not live to answer, and skip the wait for its watchdog."""
    boots = board.boots
    with ThreadPoolExecutor() as pool:
        pool.submit(call, board, action, data, **request)
        board.wait_for(lambda: board.console.count("stuck") == boots)
        board.simulation.expire_watchdog()
        board.wait_for(lambda: board.boots > boots and board.listening)


def test_one_that_hangs_takes_the_board_down_once():
    source = (
        "def mine(p):\n  if p.intensity(0, 100) == {}:\n    print('stuck')\n    while 1: pass\n"
    )
    with SimulatedBoard(STRIPS) as board:
        call(board, "install_effect", GREEN.encode())
        call(board, "install_effect", source.format(7).encode())
        hang(board, "install_effect", source.format(50).encode())
        assert call(board, "status")["notices"] == [
            "The effect 'Mine' hung the board, and was not installed"
        ]

        hang(board, "set_light", light=1, on=True, effect="Mine", intensity=7)
        for _ in range(2):
            assert call(board, "status")["notices"] == [
                "The effect 'Mine' is switched off: the board hung while it ran"
            ]
            assert "Mine" not in call(board, "describe")["effects"]
            shows(board, "All green", (0, 255, 0))
            board.power_cut()
