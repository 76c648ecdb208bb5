"""Turns the pages of the board's `get_pixels` into colours for a screen."""

import base64
from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from ..const import Json
from ..description import Light

DEFAULT_GAMMA = 2.2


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
    """Read a strip page by page. The first page also says how each of its zones is lit."""
    first = await read_page(0)
    colors = bytearray(page := base64.b64decode(first["data"]))
    while page and len(colors) < 3 * strip.pixels:
        colors += (page := base64.b64decode((await read_page(len(colors) // 3))["data"]))

    gamma: float = strip.settings.get("gamma") or strip.chip.get("gamma", DEFAULT_GAMMA)
    balance = strip.settings.get("white_balance", (1, 1, 1))
    levels = bytearray(len(colors) // 3)
    for start, end, *scales in first["zones"]:
        # The white balance makes up for the LEDs, so a screen must not have it too.
        linear = [
            scale / share if share else 0 for scale, share in zip(scales, balance, strict=True)
        ]
        strongest = max(linear)
        level = min(255, round(255 * (strongest / first["full"]) ** (1 / gamma)))
        levels[start:end] = bytes([level]) * len(levels[start:end])
        for channel, scale in enumerate(linear):
            tint = (scale / strongest) ** (1 / gamma) if strongest else 0
            if tint != 1:
                values = slice(3 * start + channel, 3 * end, 3)
                colors[values] = bytes(round(value * tint) for value in colors[values])
    return Picture(bytes(colors), bytes(levels), first["moving"])
