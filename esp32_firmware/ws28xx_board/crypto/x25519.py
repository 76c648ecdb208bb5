"""X25519 (RFC 7748), in slices short enough to run between two frames."""

from micropython import const

from ws28xx_board.crypto.field import add, multiply

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

BASE_POINT = b"\x09" + bytes(31)

_BITS_A_SLICE = const(13)


def _element(value: int = 0) -> bytearray:
    """Return `value`, which is below 2**255, as an element of `field`."""
    limbs = bytearray(4 * 20)
    at = 0
    while value:
        limb = value & 0x1FFF
        limbs[at] = limb & 255
        limbs[at + 1] = limb >> 8
        value >>= 13
        at += 4
    return limbs


def _to_bytes(limbs: bytearray) -> bytes:
    value = 0
    for at in range(4 * 19, -1, -4):
        value = (value << 13) + (limbs[at] | limbs[at + 1] << 8)
    return (value % ((1 << 255) - 19)).to_bytes(32, "little")


def slices(secret: bytes, point: bytes) -> "Iterator[bytes]":
    """Multiply `point` by `secret`. Yields b"" after each slice, and last the 32-byte result."""
    if len(secret) != 32 or len(point) != 32:
        raise ValueError("wrong key size")
    scalar = bytearray(secret)
    scalar[0] &= 248
    scalar[31] |= 64
    u = _element(int.from_bytes(point, "little") & ((1 << 255) - 1))
    ladder = ((_element(1), _element()), (bytearray(u), _element(1)))
    a, b = _element(), _element()

    for position in range(254, -1, -1):
        # The bit picks which point is doubled by indexing, so that both values run the same code.
        bit = scalar[position >> 3] >> (position & 7) & 1
        x2, z2 = ladder[bit]
        x3, z3 = ladder[1 - bit]
        # The comments give the RFC's names.
        add(a, x2, z2, 1)  # A
        add(b, x2, z2, -1)  # B
        add(x2, x3, z3, 1)  # C
        add(z2, x3, z3, -1)  # D
        multiply(z2, z2, a)  # DA
        multiply(x2, x2, b)  # CB
        add(x3, z2, x2, 1)
        multiply(x3, x3, x3)
        add(z3, z2, x2, -1)
        multiply(z3, z3, z3)
        multiply(z3, z3, u)
        multiply(a, a, a)  # AA
        multiply(b, b, b)  # BB
        multiply(x2, a, b)
        add(b, a, b, -1)  # E
        add(a, a, b, 121665)
        multiply(z2, a, b)
        if position % _BITS_A_SLICE == 0:
            yield b""

    # Divide x by z: 1 / z is z ** (2**255 - 21), in binary fifty groups of 11111 and then 01011.
    x2, z2 = ladder[0]
    a[:] = z2
    for _ in range(4):
        multiply(a, a, a)
        multiply(a, a, z2)
    b[:] = a
    for position in range(249, -1, -1):
        multiply(b, b, b)
        if position in (0, 1, 3):
            multiply(b, b, z2)
        elif position % 5 == 0:
            multiply(b, b, a)
        if position % 100 == 50:
            yield b""
    multiply(b, b, x2)
    yield _to_bytes(b)
