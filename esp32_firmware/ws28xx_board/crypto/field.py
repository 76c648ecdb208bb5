"""Arithmetic modulo 2**255 - 19, for X25519.

Viper multiplies only 32 by 32 into 32 bits, so an element is twenty words holding 13 bits each,
lowest first, and never negative. Results are not fully reduced.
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
        carry = b[index] * factor + carry + a[index]
        out[index] = carry & _LIMB
        carry >>= 13
        index += 1
    out[19] = (top & 255) + 256 + carry


@micropython.viper
def _add_products(t: ptr32, b: ptr32, a: ptr32) -> object:
    """t[i + j] += a[i] * b[j]. Unrolled, and without `+=`, which costs viper twice as much."""
    for row in range(20):
        x = a[row]
        t[0] = b[0] * x + t[0]
        t[1] = b[1] * x + t[1]
        t[2] = b[2] * x + t[2]
        t[3] = b[3] * x + t[3]
        t[4] = b[4] * x + t[4]
        t[5] = b[5] * x + t[5]
        t[6] = b[6] * x + t[6]
        t[7] = b[7] * x + t[7]
        t[8] = b[8] * x + t[8]
        t[9] = b[9] * x + t[9]
        t[10] = b[10] * x + t[10]
        t[11] = b[11] * x + t[11]
        t[12] = b[12] * x + t[12]
        t[13] = b[13] * x + t[13]
        t[14] = b[14] * x + t[14]
        t[15] = b[15] * x + t[15]
        t[16] = b[16] * x + t[16]
        t[17] = b[17] * x + t[17]
        t[18] = b[18] * x + t[18]
        t[19] = b[19] * x + t[19]
        t = ptr32(int(t) + 4)


@micropython.viper
def multiply(out: ptr32, a: object, b: object) -> object:
    """out = a * b. Any of the three may be the same element."""
    columns = _columns
    _add_products(columns, b, a)
    t = ptr32(columns)
    end = int(out) + 4 * 20
    carry = uint(0)
    # Fold columns 20 and up onto those from 0, in two halves so that 32 bits are enough.
    while int(out) != end:
        high = uint(t[20])
        top = (high & _LIMB) * _WRAP + carry + t[0]
        out[0] = top & _LIMB
        carry = (high >> 13) * _WRAP + (top >> 13)
        t[0] = 0
        t[20] = 0
        t = ptr32(int(t) + 4)
        out = ptr32(int(out) + 4)
    out = ptr32(end - 4 * 20)
    out[19] = top & 255
    carry = (top >> 8) * 19 + out[0]
    out[0] = carry & _LIMB
    carry = (carry >> 13) + out[1]
    out[1] = carry & _LIMB
    out[2] += carry >> 13
