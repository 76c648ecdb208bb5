"""docs/effects.md keeps up with the code."""

import re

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
