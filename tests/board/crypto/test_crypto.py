"""Our primitives against the RFCs' vectors and against `cryptography`, on every word size."""

import random

import pytest
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from cryptography.hazmat.primitives.poly1305 import Poly1305

from tests.benchmarks import rv32
from tests.support.micropython import run_micropython

PRIME = 2**255 - 19
SUNSCREEN = (
    b"Ladies and Gentlemen of the class of '99: If I could offer you only one tip for the future,"
    b" sunscreen would be it."
)
h = bytes.fromhex

ON_BOARD = """
from ws28xx_board.crypto import chacha20, field, hkdf, poly1305, x25519
from ws28xx_board.crypto.aead import Aead

def multiply(secret, point):
    return list(x25519.slices(secret, point))[-1]

def iterate(times):
    k = u = x25519.BASE_POINT
    for _ in range(times):
        k, u = multiply(k, u), k
    return k

def field_product(a, b):
    a, b = bytearray(a), bytearray(b)
    field.multiply(a, a, b)
    value = sum(int.from_bytes(a[4 * at : 4 * at + 4], "little") << 13 * at for at in range(20))
    return (value % (2**255 - 19)).to_bytes(32, "little")

def stream(key, nonce, skipped_blocks, text):
    state, text = chacha20.start(key, nonce), bytearray(text)
    chacha20.apply(state, bytearray(64 * skipped_blocks))
    chacha20.apply(state, text)
    return text

def mac(key, text):
    state = poly1305.start(key)
    poly1305.absorb(state, text, False)
    return poly1305.finish(state)

def seal(key, nonce, associated, text, piece):
    cipher, view = Aead(key, nonce, associated), memoryview(bytearray(text))
    for at in range(0, len(text), piece):
        cipher.encrypt(view[at : at + piece])
    return bytes(view) + cipher.tag()

def unseal(key, nonce, associated, sealed):
    cipher, view = Aead(key, nonce, associated), memoryview(bytearray(sealed[:-16]))
    cipher.decrypt(view)
    return bytes(view) if cipher.verify(sealed[-16:]) else b"forged"

def derive(salt, material, count):
    return b"".join(hkdf.derive(salt, material, count))

def guarded(size, offset):
    # Work on an unaligned window, and give what lies around it.
    buffer = bytearray(offset + size + 70)
    Aead(bytes(32), bytes(12)).encrypt(memoryview(buffer)[offset : offset + size])
    return buffer[:offset] + buffer[offset + size :]

def refuses(function, *arguments):
    try:
        globals()[function](*arguments)
    except ValueError:
        return b"refused"
    return b"accepted"
"""


@pytest.fixture(params=[64, 32, "rv32"])
def check(request):
    """Takes cases of (function, *arguments, expected bytes)."""

    def check(cases):
        code = ON_BOARD + "".join(
            f"print(bytes({name}(*{tuple(arguments)!r})).hex() or '')\n"
            for name, *arguments, _ in cases
        )
        bits = request.param
        printed = rv32.run_unlinked(code) if bits == "rv32" else run_micropython(code, bits)
        assert printed.splitlines() == [case[-1].hex() for case in cases]

    return check


def test_rfc_vectors(check):
    alice = h("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a")
    bob_public = h("de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f")
    one, two, zeros, ones = b"\x01" + bytes(15), b"\x02" + bytes(15), bytes(16), b"\xff" * 16
    check(
        [
            # RFC 7748, 5.2 and 6.1
            (
                "multiply",
                h("a546e36bf0527c9d3b16154b82465edd62144c0ac1fc5a18506a2244ba449ac4"),
                h("e6db6867583030db3594c1a424b15f7c726624ec26b3353b10a903a6d0ab1c4c"),
                h("c3da55379de9c6908e94ea4df28d084f32eccf03491c71f754b4075577a28552"),
            ),
            (
                "multiply",
                h("4b66e9d4d1b4673c5ad22691957d6af5c11b6421e0ea01d42ca4169e7918ba0d"),
                h("e5210f12786811d3f4b7959d0538ae2c31dbe7106fc03c3efc4cd549c715a493"),
                h("95cbde9476e8907d7aade45cb4b873f88b595a68799fa152e6f8f7647aac7957"),
            ),
            ("iterate", 1, h("422c8e7a6227d7bca1350b3e2bb7279f7897b87bb6854b783c60e80311ae3079")),
            (
                "multiply",
                alice,
                b"\x09" + bytes(31),
                h("8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a"),
            ),
            (
                "multiply",
                alice,
                bob_public,
                h("4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742"),
            ),
            # RFC 8439, 2.4.2 (its first block), 2.5.2 and 2.8.2
            (
                "stream",
                bytes(range(32)),
                h("000000000000004a00000000"),
                1,
                SUNSCREEN[:64],
                h(
                    "6e2e359a2568f98041ba0728dd0d6981e97e7aec1d4360c20a27afccfd9fae0b"
                    "f91b65c5524733ab8f593dabcd62b3571639d624e65152ab8f530c359f0861d8"
                ),
            ),
            (
                "mac",
                h("85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b"),
                b"Cryptographic Forum Research Group",
                h("a8061dc1305136c6c22b8baf0c0127a9"),
            ),
            (
                "seal",
                bytes(range(128, 160)),
                h("070000004041424344454647"),
                h("50515253c0c1c2c3c4c5c6c7"),
                SUNSCREEN,
                64,
                h(
                    "d31a8d34648e60db7b86afbc53ef7ec2a4aded51296e08fea9e2b5a736ee62d6"
                    "3dbea45e8ca9671282fafb69da92728b1a71de0a9e060b2905d6a5b67ecd3b36"
                    "92ddbd7f2d778b8c9803aee328091b58fab324e4fad675945585808b4831d7bc"
                    "3ff4def08e4b7a9de576d26586cec64b61161ae10b594f09e26a7e902ecbd0600691"
                ),
            ),
            # RFC 8439, A.3, 5 to 9: sums at and around the prime
            ("mac", two + zeros, ones, b"\x03" + bytes(15)),
            ("mac", two + ones, two, b"\x03" + bytes(15)),
            (
                "mac",
                one + zeros,
                ones + b"\xf0" + ones[1:] + b"\x11" + bytes(15),
                b"\x05" + bytes(15),
            ),
            ("mac", one + zeros, ones + b"\xfb" + b"\xfe" * 15 + b"\x01" * 16, zeros),
            ("mac", two + zeros, b"\xfd" + ones[1:], b"\xfa" + ones[1:]),
            # RFC 5869, A.3 (its first 32 bytes)
            (
                "derive",
                b"",
                b"\x0b" * 22,
                1,
                h("8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d"),
            ),
        ]
    )


@pytest.mark.parametrize("bits", [64, 32])
def test_x25519_iterated_a_thousand_times(bits):
    printed = run_micropython(ON_BOARD + "print(iterate(1000).hex())", bits)
    assert printed.strip() == "684cf59ba83309552800ef566f2f4d3c1c3887c49360e3875f2eb94d99532c51"


def awkward_bytes(chance, size):
    """Random bytes, or runs of 00 and FF, which is where carries go wrong."""
    if chance.random() < 0.5:
        return chance.randbytes(size)
    return bytes(chance.choices([0, 255, chance.randrange(256)], [1, 30, 2], k=size))


def test_x25519_matches_cryptography(check):
    chance = random.Random(1)
    edges = [2, PRIME - 2, PRIME + 2, 2**255 - 1, 2**256 - 1, 2**255 + 9]
    points = [edge.to_bytes(32, "little") for edge in edges]
    cases = []
    for point in points + [awkward_bytes(chance, 32) for _ in range(6)]:
        secret = awkward_bytes(chance, 32)
        public = X25519PublicKey.from_public_bytes(point)
        shared = X25519PrivateKey.from_private_bytes(secret).exchange(public)
        cases.append(("multiply", secret, point, shared))
    check([*cases, ("multiply", bytes(range(32)), bytes(32), bytes(32))])


def test_the_largest_limbs_do_not_overflow_a_word(check):
    a, b = [8195] * 19 + [2**17 + 512], [8195] * 19 + [513]
    words = [b"".join(limb.to_bytes(4, "little") for limb in limbs) for limbs in (a, b)]
    x, y = (sum(limb << 13 * at for at, limb in enumerate(limbs)) for limbs in (a, b))
    key, text = b"\xff" * 32, b"\xff" * 320
    check(
        [
            ("field_product", *words, (x * y % PRIME).to_bytes(32, "little")),
            ("mac", key, text, Poly1305.generate_tag(key, text)),
        ]
    )


def test_ciphers_match_cryptography(check):
    chance = random.Random(2)
    cases = []
    for size in [*range(36), 63, 64, 65, 127, 128, 129, 1000, 2049]:
        key, nonce, text = (awkward_bytes(chance, length) for length in (32, 12, size))
        associated = chance.randbytes(chance.choice([0, 5, 32]))
        sealed = ChaCha20Poly1305(key).encrypt(nonce, text, associated)
        forged = bytearray(sealed)
        forged[chance.randrange(len(forged))] ^= 1 << chance.randrange(8)
        cipher = Cipher(algorithms.ChaCha20(key, b"\x03\0\0\0" + nonce), None).encryptor()
        cases += [
            ("stream", key, nonce, 3, text, cipher.update(text)),
            ("mac", key, text, Poly1305.generate_tag(key, text)),
            ("seal", key, nonce, associated, text, chance.choice([64, 512]), sealed),
            ("unseal", key, nonce, associated, sealed, text),
            ("unseal", key, nonce, associated, bytes(forged), b"forged"),
            ("derive", key, text, 3, HKDF(SHA256(), 96, key, None).derive(text)),
        ]
    check(cases)


def test_kernels_stay_inside_their_buffers(check):
    cases = [("guarded", size, size % 7, bytes(size % 7 + 70)) for size in range(0, 140, 3)]
    for size in (0, 31, 33):
        cases += [
            ("refuses", "multiply", bytes(size), bytes(32), b"refused"),
            ("refuses", "multiply", bytes(32), bytes(size), b"refused"),
            ("refuses", "stream", bytes(size), bytes(12), 0, b"", b"refused"),
            ("refuses", "stream", bytes(32), bytes(size), 0, b"", b"refused"),
            ("refuses", "mac", bytes(size), b"", b"refused"),
        ]
    check([*cases, ("unseal", bytes(32), bytes(12), b"", bytes(15), b"forged")])
