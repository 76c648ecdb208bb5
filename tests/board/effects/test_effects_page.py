"""docs/effects.md keeps up with the code."""

import json
import re
import textwrap

from tests.board.effects import gallery
from tests.support.micropython import run_micropython
from tests.support.pages import DOCS

PAGE = (DOCS / "effects.md").read_text(encoding="utf-8")


def test_the_gallery_has_every_effect_with_its_caption():
    printed = run_micropython("from ws28xx_board import effects\nprint(*effects.names())")
    assert printed.split() == list(gallery.captions()) == re.findall(r"(?m)^\| \*\*(\w+)", PAGE)
    for name, (picture, intensity) in gallery.captions().items():
        assert f"| {picture} | {intensity} |" in PAGE, "run scripts/gallery"
        assert (gallery.PICTURES / f"{name.lower()}.png").exists()


def test_the_example_effect_works_with_just_the_steps_given():
    example = textwrap.dedent(re.search(r"```python\n(.*?) *```", PAGE, re.DOTALL)[1])
    printed = run_micropython(
        f"""
import micropython
from array import array
from ws28xx_board import effects
from ws28xx_board.effects.designs import nature
from ws28xx_board.effects.table import EFFECTS
exec({example!r}, nature.__dict__)
EFFECTS["Tide"] = nature.tide, "Ocean"
painter = effects.Painter("Tide", "Default", 0, 50, 60)
out = array("I", range(60))
lit = []
for time_ms in 0, 6000:
    micropython.heap_lock()
    painter.draw(out, 0, 60, time_ms)
    micropython.heap_unlock()
    lit.append(sum([rgb & 255 > 128 for rgb in out]))
print(lit)
""",
        32,
    )
    low_tide, high_tide = json.loads(printed)
    assert low_tide < 12 < 35 < high_tide
