"""The responder's side of Noise_NNpsk0_25519_ChaChaPoly_SHA256."""

import asyncio
import os
import struct
from hashlib import sha256

from ws28xx_board.api.link import Link, nonce
from ws28xx_board.crypto import hkdf, x25519
from ws28xx_board.crypto.aead import Aead

TYPE_CHECKING = False
if TYPE_CHECKING:
    Pair = tuple[bytes, bytes]  # a secret and its public key
    Heard = tuple[bytes, bytes, bytes]  # the transcript's hash and chain, and the client's key


class _Transcript:
    """Noise's symmetric state."""

    def __init__(self, hashed: bytes, chain: bytes) -> None:
        self.hash = hashed
        self.chain = chain

    def mix_hash(self, data: bytes) -> None:
        self.hash = sha256(self.hash + data).digest()

    def mix_key(self, material: bytes) -> Aead:
        self.chain, key = hkdf.derive(self.chain, material, 2)
        return Aead(key, nonce(0), self.hash)


async def _x25519(secret: bytes, point: bytes) -> bytes:
    await asyncio.sleep_ms(0)
    for result in x25519.slices(secret, point):  # noqa: B007
        await asyncio.sleep_ms(0)
    return result


async def new_pair() -> "Pair":
    secret = os.urandom(32)
    return secret, await _x25519(secret, x25519.BASE_POINT)


async def hear(link: Link, key: bytes, hello: bytes, message: bytes) -> "Heard":
    """Check the client's message, which needs no X25519, or raise ValueError."""
    public, tag = message[1:33], message[33:]
    await link.pace()
    name = sha256(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256").digest()
    transcript = _Transcript(name, name)
    transcript.mix_hash(b"NoiseAPIInit" + struct.pack(">H", len(hello)) + hello)
    transcript.chain, hashed, _ = hkdf.derive(transcript.chain, key, 3)
    await link.pace()
    transcript.mix_hash(hashed)
    transcript.mix_hash(public)
    if message[:1] != b"\x00" or not transcript.mix_key(public).verify(tag):
        raise ValueError("Handshake MAC failure")  # Clients look for these very words.
    transcript.mix_hash(tag)
    return transcript.hash, transcript.chain, public


async def answer(link: Link, heard: "Heard", pair: "Pair | None") -> None:
    """Give the link its keys. `pair` is one that was made ahead, and has not been used."""
    hashed, chain, client_public = heard
    transcript = _Transcript(hashed, chain)
    secret, public = pair or await new_pair()
    shared = await _x25519(secret, client_public)
    transcript.mix_hash(public)
    transcript.mix_key(public)
    await link.pace()
    cipher = transcript.mix_key(shared)
    await link.pace()
    await link.write_frame(b"\x00" + public + cipher.tag())
    await link.pace()
    link.receive_key, link.send_key = hkdf.derive(transcript.chain, b"", 2)
