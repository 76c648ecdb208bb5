"""The benchmarks' own instruments. The speeds themselves are judged by scripts/bench."""

import json

import numpy as np
import pytest

from tests.benchmarks import estimates, instructions, rv32
from tests.benchmarks.rows import Row, table
from tests.support.pages import replace_generated


def test_the_counter_counts_each_instruction():
    printed = rv32.run("""
        import micropython
        from counter import instructions

        @micropython.asm_rv32
        def count_down(a0):
            label(again)
            addi(a0, a0, -1)
            bne(a0, zero, again)

        instructions(count_down, 1)
        print(instructions(count_down, 51_000) - instructions(count_down, 1000))
    """)
    assert int(printed) == pytest.approx(2 * 50_000, abs=300)  # the call itself varies a little


def test_a_failure_on_rv32_is_raised_with_its_cause():
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        rv32.run("print(1 // 0)")


def test_the_baseline_draws_the_picture_that_the_firmware_does():
    printed = rv32.run(
        """
        import c3
        from baseline import NeoPixel, rainbow
        from ws28xx_board import app
        board = app._power_on()
        board.command(dict(light=board.lights[0].id, on=True, effect="Rainbow", transition_ms=0))
        board.tick()
        __import__("gc").threshold(-1)
        pixels = NeoPixel(256)
        rainbow(pixels, 0, 1.0, 3 * 256)
        print([list(c3.wire), list(pixels.buf)])
        """,
        instructions.settings_file(256),
    )
    ours, baseline = (np.reshape(wire, (256, 3)) for wire in json.loads(printed))
    assert ours.max() > 30
    # The firmware's clock has run a little by its first frame, and its limit keeps a step spare.
    assert min(np.abs(np.roll(baseline, n, 0) - ours).max() for n in range(8)) <= 6


def test_the_table_marks_a_missed_target():
    rows = [Row("A", 200.4, "ms", at_most=200), Row("B", 30, at_least=30), Row("C", 1.25, note="n")]
    cells = [line.split("|")[1:-1] for line in table({"Group": rows}).splitlines()[3:]]
    assert [[cell.strip() for cell in line] for line in cells] == [
        ["A", "200 ms", "at most 200", "**missed**"],
        ["B", "30", "at least 30", "met"],
        ["C", "1.2 (n)", "", ""],
    ]


def test_free_frames_leave_just_the_wire():
    assert estimates.pixels_at(30, 0, 0) == 1100  # (33,333 - 300) / 30


def test_a_page_keeps_its_prose_when_a_part_is_rewritten(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- part -->\nold\n<!-- /part -->\nAfter\n")
    replace_generated(page, part="new")
    assert page.read_text() == "Before\n<!-- part -->\n\nnew\n\n<!-- /part -->\nAfter\n"
