"""The Poly1305 authenticator (RFC 8439, section 2.5).

Numbers are ten limbs of 13 bits, so that a column of products fits in 32 bits.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any as object

    from viper import ptr8, ptr32, uint

_LIMB = const(0x1FFF)

# The state, in words. The sum plus the current block is at 0.
_SUM = const(10)
_R = const(29)  # below it, five times r's limbs 1 to 9: 2**130 is 5 modulo the prime
_KEY_BYTE = const(156)


def start(key: "bytes | bytearray") -> bytearray:
    """Return the state for a one-time key."""
    if len(key) != 32:
        raise ValueError("wrong key size")
    state = bytearray(_KEY_BYTE + 32)
    state[_KEY_BYTE:] = key
    _load_r(state)
    return state


@micropython.viper
def _load_r(state: object) -> object:
    words = ptr32(state)
    key = ptr8(int(words) + _KEY_BYTE)
    for index in range(3, 16, 4):
        key[index] &= 15
        if index < 15:
            key[index + 1] &= 252
    for limb in range(10):
        at = limb * 13 >> 3
        bits = key[at] | key[at + 1] << 8
        if limb < 9:
            bits |= key[at + 2] << 16
        bits = bits >> (limb * 13 & 7) & _LIMB
        words[_R + limb] = bits
        if limb:
            words[_R - 10 + limb] = 5 * bits


@micropython.viper
def absorb(state: object, data: object, padded: bool) -> object:
    """Add `data` to the message, `padded` with zeros to whole blocks of 16 bytes if asked.

    Without that, only the last piece may end inside a block.
    """
    h = ptr32(state)
    source = ptr8(data)
    left = int(len(data))
    while left > 0:
        size = 16 if padded or left > 16 else left
        pending = bits = limb = 0
        for index in range(17):
            if index == size:
                pending += 1 << bits
            elif index < left:
                pending += source[index] << bits
            bits += 8
            if bits >= 13:
                pending += h[_SUM + limb]
                h[limb] = pending & _LIMB
                pending >>= 13
                bits -= 13
                limb += 1
        h[9] += pending << 13

        r = ptr32(int(h) + 4 * (_R - 9))
        column = uint(0)
        for limb in range(_SUM, _SUM + 10):
            column += h[0] * r[9] + h[1] * r[8] + h[2] * r[7] + h[3] * r[6] + h[4] * r[5]
            column += h[5] * r[4] + h[6] * r[3] + h[7] * r[2] + h[8] * r[1] + h[9] * r[0]
            h[limb] = column & _LIMB
            column >>= 13
            r = ptr32(int(r) + 4)
        h[_SUM] += column * 5
        source = ptr8(int(source) + 16)
        left -= 16


@micropython.viper
def finish(state: object) -> object:
    """Return the tag of 16 bytes."""
    words = ptr32(state)
    pad = ptr8(int(words) + _KEY_BYTE + 16)
    tag = bytearray(16)
    out = ptr8(tag)
    # Adding 5 carries out of the top limb exactly when the sum has reached the prime.
    pending = 5
    for limb in range(_SUM, _SUM + 10):
        pending = (pending + words[limb]) >> 13
    pending *= 5
    bits = 0
    limb = _SUM
    for index in range(16):
        if bits < 8:
            pending += words[limb] << bits
            bits += 13
            limb += 1
        pending += pad[index]
        out[index] = pending
        pending >>= 8
        bits -= 8
    return tag
