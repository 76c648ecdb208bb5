"""HKDF with SHA-256 (RFC 5869) and no `info`, as Noise uses it."""

from hashlib import sha256

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any as object

    from viper import ptr8


@micropython.viper
def _xor_each(block: object, pad: int) -> object:
    data = ptr8(block)
    for index in range(int(len(block))):
        data[index] ^= pad


def _hmac(key: bytes, message: bytes) -> bytes:
    """HMAC-SHA-256 with a key of at most 64 bytes."""
    for pad in (0x36, 0x5C):
        block = bytearray(key + bytes(64 - len(key)))
        _xor_each(block, pad)
        digest = sha256(block)
        digest.update(message)
        message = digest.digest()
    return message


def derive(salt: bytes, material: bytes, count: int) -> list[bytes]:
    """Return `count` keys of 32 bytes."""
    secret = _hmac(salt, material)
    keys = [b""]
    for number in range(1, count + 1):
        keys.append(_hmac(secret, keys[-1] + bytes((number,))))
    return keys[1:]
