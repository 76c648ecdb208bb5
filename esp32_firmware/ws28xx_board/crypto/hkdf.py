"""HKDF with SHA-256 (RFC 5869) and no `info`, as Noise uses it."""

from hashlib import sha256


def _hmac(key: bytes, message: bytes) -> bytes:
    """HMAC-SHA-256 with a key of at most 64 bytes."""
    for pad in (b"\x36", b"\x5c"):
        block = int.from_bytes(key, "little") ^ int.from_bytes(pad * 64, "little")
        digest = sha256(block.to_bytes(64, "little"))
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
