"""The responder's side of Noise_NNpsk0_25519_ChaChaPoly_SHA256."""

import asyncio
import os
import struct
from hashlib import sha256

from ws28xx_board.crypto import hkdf, x25519
from ws28xx_board.crypto.aead import Aead

_turn = asyncio.Lock()  # one X25519 at a time, so that clients' slices do not add up to a stall
_spare: "tuple[bytes, bytes] | None" = None  # the next handshake's secret and public key

# Not at boot: the ESP32's random numbers are sure to be good only while its radio runs.
wants_spare = False


def nonce(count: int) -> bytes:
    return struct.pack("<IQ", 0, count)


async def _x25519(secret: bytes, point: bytes) -> bytes:
    for result in x25519.slices(secret, point):  # noqa: B007
        await asyncio.sleep_ms(0)
    return result


async def _new_pair() -> "tuple[bytes, bytes]":
    secret = os.urandom(32)
    return secret, await _x25519(secret, x25519.BASE_POINT)


async def prepare_spare() -> None:
    """Do half of the next handshake's work now."""
    global _spare, wants_spare
    async with _turn:
        _spare = _spare or await _new_pair()
        wants_spare = False


class Handshake:
    """Call `accepts` with the client's message and, if it does, `answer`."""

    def __init__(self, key: bytes, prologue: bytes) -> None:
        self._hash = self._chain = sha256(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256").digest()
        self._mix_hash(prologue)
        self._chain, hashed, _ = hkdf.derive(self._chain, key, 3)
        self._mix_hash(hashed)

    def _mix_hash(self, data: bytes) -> None:
        self._hash = sha256(self._hash + data).digest()

    def _mix_key(self, material: bytes) -> Aead:
        self._chain, key = hkdf.derive(self._chain, material, 2)
        return Aead(key, nonce(0), self._hash)

    def accepts(self, message: bytes) -> bool:
        """Whether the message was made with our key. This needs no X25519."""
        self._client_public = message[:32]
        self._mix_hash(self._client_public)
        proved = self._mix_key(self._client_public).verify(message[32:])
        self._mix_hash(message[32:])
        return proved

    async def answer(self) -> "tuple[bytes, bytes, bytes]":
        """Return our message, the key to receive with, and the key to send with."""
        global _spare, wants_spare
        async with _turn:
            secret, public = _spare or await _new_pair()
            _spare = None
            shared = await _x25519(secret, self._client_public)
            wants_spare = True
        self._mix_hash(public)
        self._mix_key(public)
        tag = self._mix_key(shared).tag()
        receive_key, send_key = hkdf.derive(self._chain, b"", 2)
        return public + tag, receive_key, send_key
