"""Draws the gallery of docs/effects.md from what the simulator's chips show."""

import ast
import itertools
import shutil

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from tests.support.board_base import strip
from tests.support.pages import DOCS, replace_generated
from tests.support.stepped_board import SteppedBoard
from ws28xx_tools.firmware import SOURCE

PICTURES = DOCS / "images" / "effects"
PIXELS = 60
STEP_MS = 64
STEPS = 150
FILM_STEPS = 90
TIME_LAPSE_STEP_MS = {"Sunrise": 4000, "Sunset": 4000}
COLORS = [(255, 150, 40), (40, 160, 255), (255, 50, 110), (60, 255, 170), (170, 110, 255)]


def captions():
    """What each effect's docstring says: the picture, and what intensity changes."""
    found = {}
    for path in (SOURCE / "effects" / "designs").glob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.FunctionDef):
                picture, intensity = " ".join(ast.get_docstring(node).split()).split(" Intensity: ")
                found[node.name.capitalize()] = picture, intensity.capitalize().rstrip(".")
    return dict(sorted(found.items()))


def _film(board, steps, step_ms, **request):
    """A row of screen colours for each step."""
    board.set_light("Strip", on=True, brightness=255, transition_ms=0, **request)
    levels = []
    for _ in range(steps):
        if step_ms > STEP_MS:
            board.skip(step_ms - STEP_MS)
        levels.append(board.advance(STEP_MS)[-1].levels)
    return (255 * (np.array(levels) / 255) ** (1 / 2.2)).round().astype(np.uint8)


def _enlarged(rows, width, height):
    return Image.fromarray(rows).resize((width, height), Image.Resampling.NEAREST)


def _sheet(rows, columns):
    """Labelled strips, from a dict of one row of colours for each name."""
    lines = -(-len(rows) // columns)
    sheet = Image.new("RGB", (columns * 400 + 10, lines * 24 + 12), (24, 24, 28))
    pen = ImageDraw.Draw(sheet)
    for number, (name, row) in enumerate(rows.items()):
        left, top = 12 + number // lines * 400, 10 + number % lines * 24
        pen.text((left, top), name, (220, 220, 225), ImageFont.load_default(13))
        sheet.paste(_enlarged(row[None], 5 * PIXELS, 16), (left + 80, top))
    return sheet


def main():
    shutil.rmtree(PICTURES, ignore_errors=True)
    PICTURES.mkdir(parents=True)
    colors = itertools.cycle(COLORS)
    lines = ["| Effect | Picture | What it shows | Intensity |", "|---|---|---|---|"]
    films = {}
    with SteppedBoard([strip(pixels=PIXELS)], history=100) as board:
        for name, (picture, intensity) in captions().items():
            request = {"effect": name}
            label = f"**{name}**"
            board.eval("from ws28xx_board import effects")
            if board.eval(f"effects.uses_color({name!r})"):
                request["rgb"] = next(colors)
                label += " (colour)"
            films[name] = _film(board, STEPS, TIME_LAPSE_STEP_MS.get(name, STEP_MS), **request)
            file = f"{name.lower()}.png"
            _enlarged(films[name], 3 * PIXELS, STEPS).save(PICTURES / file, optimize=True)
            lines.append(f"| {label} | ![](images/effects/{file}) | {picture} | {intensity} |")

        palettes = {}
        for name in board.action("describe")["palettes"][1:]:
            board.set_light("Strip", effect="None", transition_ms=0)
            board.advance(STEP_MS)
            palettes[name] = _film(board, 1, STEP_MS, effect="Rainbow", palette=name)[0]
    _sheet(palettes, 2).save(PICTURES / "palettes.png", optimize=True)

    first, *rest = (
        _sheet({name: film[step] for name, film in films.items()}, 2) for step in range(FILM_STEPS)
    )
    compact = {"lossless": True, "quality": 100, "method": 4, "minimize_size": True}
    first.save(
        PICTURES / "all.webp", save_all=True, append_images=rest, duration=STEP_MS, **compact
    )
    replace_generated(DOCS / "effects.md", gallery="\n".join(lines))


if __name__ == "__main__":
    main()
