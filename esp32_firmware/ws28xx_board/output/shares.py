"""Fractions as whole numbers. Floats and numbers of over 30 bits would allocate in a frame."""

import micropython
from micropython import const

ONE = const(1 << 14)


@micropython.viper
def ratio(part: int, whole: int) -> int:
    """part / whole in units of ONE: rounded down, and at most ONE."""
    if part >= whole:
        return ONE
    while whole > 0xFFFF:
        whole = (whole >> 1) + (whole & 1)
        part >>= 1
    return part * ONE // whole


@micropython.viper
def portion(value: int, share: int) -> int:
    """value * share / ONE, rounded down."""
    return (value >> 14) * share + ((value & ONE - 1) * share >> 14)
