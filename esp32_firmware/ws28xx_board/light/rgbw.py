"""Colours with a white of their own. Above the RGB bits, such a one has that white plus one."""

from ws28xx_board import fields


def checked(value: object) -> int:
    red, green, blue, white = fields.items(value, 4, 4, fields.whole, 0, 255)
    return int(white + 1 << 24 | red << 16 | green << 8 | blue)


def channels(color: int) -> "list[int]":
    return [color >> 16 & 255, color >> 8 & 255, color & 255, (color >> 24) - 1]


def as_rgb(color: int) -> int:
    """The nearest colour with no white die, as Home Assistant works it out."""
    parts = channels(color)
    mixed = [part + parts[3] for part in parts[:3]]
    red, green, blue = (round(part * max(parts) / max(1, max(mixed))) for part in mixed)
    return red << 16 | green << 8 | blue
