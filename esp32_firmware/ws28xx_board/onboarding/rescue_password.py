"""The rescue network's password. It follows from the key, so only the owner can know it."""

from hashlib import sha256


def rescue_password(key: bytes) -> str:
    digits = sha256(b"ws28xx rescue network" + key).digest().hex()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
