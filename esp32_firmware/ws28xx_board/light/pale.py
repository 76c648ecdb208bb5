"""Keeps a white or a pale colour pale at the lowest steps of an 8-bit chip."""

from micropython import const

_MOST_STEPS = const(4)  # Warm white is then (4, 2, 1), where one step alone would be red.


def set_floors(floors: "list[int]", top: int, mix: "list[float]", rgb: int, is_white: bool) -> int:
    """Set the least steps of each die. Give the steps of the strongest, `top` or more."""
    values = rgb.to_bytes(3, "big")
    strongest = max(mix)
    shown = [n for n in range(3) if 7 * values[n] > 2 * max(values)]
    has_white_die = max([0.0] + mix[4:]) > strongest / 2 or (len(mix) > 3 and not is_white)
    if has_white_die or not (is_white or len(shown) == 3):
        shown = []
    shown = [n for n in shown if mix[n] > strongest / 64]
    weakest = min([strongest] + [mix[n] for n in shown])
    least = min(_MOST_STEPS, round(strongest / weakest)) if 2 * weakest < strongest else 1
    for n in shown:
        floors[n] = max(1, round(least * mix[n] / strongest))
    return max(top, least)
