"""Films each effect and palette on the simulator's chips, for the dashboard card's previews."""

import json
from pathlib import Path

import numpy as np
from PIL import Image

from tests.board.effects.gallery import STEP_MS, _film
from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

FOLDER = Path(__file__).parents[3] / "custom_components" / "ws28xx" / "card" / "www" / "previews"
PIXELS = 32
FRAMES = 80
TIME_LAPSE_STEP_MS = {"Sunrise": 7500, "Sunset": 7500}
PALETTE_STOPS = 16


def record():
    """The index, and one picture that has a row for each frame of each effect."""
    with SteppedBoard([strip(pixels=PIXELS)], history=100) as board:

        def film(frames, step_ms=STEP_MS, **request):
            board.set_light("Strip", effect="None", transition_ms=0)
            board.advance(STEP_MS)
            return _film(board, frames, step_ms, **request)

        described = board.action("describe")
        effects, films = {}, []
        for name in described["effects"]:
            step_ms = TIME_LAPSE_STEP_MS.get(name, STEP_MS)
            films.append(film(FRAMES, step_ms, effect=name, rgb=[255, 255, 255]))
            # An effect that takes the light's colour is filmed in white, and the card tints it.
            is_grey = (films[-1] == films[-1][..., :1]).all()
            effects[name] = {"row": FRAMES * len(effects), "tinted": bool(is_grey)}
        palettes = {}
        for name in described["palettes"][1:]:
            stops = film(1, effect="Rainbow", palette=name)[0, :: PIXELS // PALETTE_STOPS]
            palettes[name] = " ".join(bytes(stop).hex() for stop in stops)
    index = {"frames": FRAMES, "frame_ms": STEP_MS, "effects": effects, "palettes": palettes}
    return index, np.concatenate(films)


def main():
    index, picture = record()
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / "index.json").write_text(json.dumps(index, indent=1) + "\n")
    Image.fromarray(picture).save(FOLDER / "effects.webp", lossless=True, quality=100, method=6)


if __name__ == "__main__":
    main()
