"""Arithmetic modulo 2**255 - 19, for X25519.

Viper multiplies only 32 by 32 into 32 bits, so an element is twenty words holding 13 bits each,
lowest first, and never negative. Results are not fully reduced until `to_bytes`.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any as object

    from viper import ptr32, uint

_LIMB = const(0x1FFF)
_WRAP = const(608)  # 2**260 modulo the prime

_columns = bytearray(4 * 40)  # all zero between multiplications


def element(value: int = 0) -> bytearray:
    """Return `value`, which is below 2**255, as an element."""
    limbs = bytearray(4 * 20)
    at = 0
    while value:
        limb = value & _LIMB
        limbs[at] = limb & 255
        limbs[at + 1] = limb >> 8
        value >>= 13
        at += 4
    return limbs


def to_bytes(limbs: bytearray) -> bytes:
    value = 0
    for at in range(4 * 19, -1, -4):
        value = (value << 13) + (limbs[at] | limbs[at + 1] << 8)
    return (value % ((1 << 255) - 19)).to_bytes(32, "little")


@micropython.viper
def add(out: ptr32, a: ptr32, b: ptr32, factor: int) -> object:
    """out = a + factor * b, for a factor from -1 to 2**17.

    A large factor leaves 17 bits in the top limb, which one operand of `multiply` may have.
    """
    top = a[19] + b[19] * factor
    # Bits from 255 up come back times 19. One prime is added, so that the top stays positive.
    carry = ((top >> 8) - 1) * 19
    index = 0
    while index < 19:
        carry += a[index] + b[index] * factor
        out[index] = carry & _LIMB
        carry >>= 13
        index += 1
    out[19] = (top & 255) + 256 + carry


@micropython.viper
def _add_products(t: ptr32, b: ptr32, x: int, a: ptr32) -> object:
    """t[i + j] += a[i] * b[j]. `x` is an argument only so that it gets the third register."""
    for row in range(20):
        x = a[row]
        t[0] += b[0] * x
        t[1] += b[1] * x
        t[2] += b[2] * x
        t[3] += b[3] * x
        t[4] += b[4] * x
        t[5] += b[5] * x
        t[6] += b[6] * x
        t[7] += b[7] * x
        t[8] += b[8] * x
        t[9] += b[9] * x
        t[10] += b[10] * x
        t[11] += b[11] * x
        t[12] += b[12] * x
        t[13] += b[13] * x
        t[14] += b[14] * x
        t[15] += b[15] * x
        t[16] += b[16] * x
        t[17] += b[17] * x
        t[18] += b[18] * x
        t[19] += b[19] * x
        t = ptr32(int(t) + 4)


@micropython.viper
def multiply(out: ptr32, a: object, b: object) -> object:
    """out = a * b. Any of the three may be the same element."""
    t = ptr32(_columns)
    carry = uint(0)
    _add_products(_columns, b, 0, a)
    # Fold columns 20 and up onto those from 0, in two halves so that 32 bits are enough.
    for _ in range(20):
        high = uint(t[20])
        carry += t[0] + (high & _LIMB) * _WRAP
        top = carry
        out[0] = carry & _LIMB
        carry = (carry >> 13) + (high >> 13) * _WRAP
        t[0] = 0
        t[20] = 0
        t = ptr32(int(t) + 4)
        out = ptr32(int(out) + 4)
    out = ptr32(int(out) - 4 * 20)
    out[19] = top & 255
    carry = (top >> 8) * 19 + out[0]
    out[0] = carry & _LIMB
    carry = (carry >> 13) + out[1]
    out[1] = carry & _LIMB
    out[2] += carry >> 13
