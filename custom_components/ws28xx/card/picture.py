"""Turns the pages of the board's `get_pixels` into colours for a screen."""

import asyncio
import base64
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import batched

from ..const import Json
from ..description import Light

SCREEN_GAMMA = 2.2
PAGE_PIXELS = 150
# Asking for two hides a round trip. More would keep a command waiting behind them.
PAGES_AT_ONCE = 2
# A pixel comes as blue, green, red and white.
PIXEL_BYTES = 4
RED_GREEN_BLUE = (2, 1, 0)
WHITE = 3
WARM_WHITE = (1, 0.44, 0.09)  # the linear light of 2700 K


@dataclass(frozen=True)
class Picture:
    """Each pixel's red, green and blue as if its light were at full, and that light's level.

    They are apart because a screen cannot show 1% as the eye sees it on a strip, and because
    painting starts from the undimmed colours.
    """

    colors: bytes
    levels: bytes
    is_moving: bool


async def read_picture(strip: Light, read_page: Callable[[int], Awaitable[Json]]) -> Picture:
    """Read a strip page by page."""
    pages: list[Json] = []
    for starts in batched(range(0, strip.pixels, PAGE_PIXELS), PAGES_AT_ONCE, strict=False):
        pages += await asyncio.gather(*map(read_page, starts))

    colors, levels = bytearray(), bytearray()
    for page in pages:
        start, data = len(levels), base64.b64decode(page["data"])
        for end, is_stream, dies in page["zones"]:
            pixels = data[PIXEL_BYTES * (len(levels) - start) : PIXEL_BYTES * (end - start)]
            if is_stream:
                zone_colors, level = _streamed(pixels), 255
            else:
                zone_colors, level = _scaled(strip, pixels, _mixed(dies, page["full"]))
            colors += zone_colors
            levels += bytes([level]) * (len(pixels) // PIXEL_BYTES)
    return Picture(bytes(colors), bytes(levels), any(page["moving"] for page in pages))


def _mixed(dies: list[int], full: int) -> list[float]:
    """Return the linear scales of red, green and blue, with any white dies mixed in."""
    white, warm = dies[5:] or (0, 0)
    mixed = [own + white + warm * share for own, share in zip(dies[:3], WARM_WHITE, strict=True)]
    return [scale / max(full, *mixed) for scale in mixed]


def _scaled(strip: Light, pixels: bytes, scales: list[float]) -> tuple[bytearray, int]:
    """Split the linear scales of red, green and blue into a tint and a level."""
    gamma: float = strip.settings.get("gamma") or strip.chip.get("gamma", SCREEN_GAMMA)
    # The white balance makes up for the LEDs, so a screen must not have it too.
    balance = strip.settings.get("white_balance", (1, 1, 1))
    linear = [scale / share if share else 0 for scale, share in zip(scales, balance, strict=True)]
    strongest = max(linear)
    colors = bytearray(len(pixels) // PIXEL_BYTES * 3)
    if strongest:
        for channel, place in enumerate(RED_GREEN_BLUE):
            tint = round(255 * (linear[channel] / strongest) ** (1 / gamma))
            colors[channel::3] = pixels[place::PIXEL_BYTES].translate(_tinting(tint))
    return colors, min(255, round(255 * strongest ** (1 / gamma)))


@lru_cache(maxsize=256)
def _tinting(tint: int) -> bytes:
    return bytes(round(value * tint / 255) for value in range(256))


def _streamed(pixels: bytes) -> bytearray:
    """A stream's values are linear, since its sender has applied the gamma."""
    return bytearray(
        round(255 * (min(255, pixels[at + place] + pixels[at + WHITE]) / 255) ** (1 / SCREEN_GAMMA))
        for at in range(0, len(pixels), PIXEL_BYTES)
        for place in RED_GREEN_BLUE
    )
