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
    from ws28xx_board.board import Board

_turn = asyncio.Lock()  # one X25519 at a time, so that clients' slices do not add up to a stall
_spare_pair: "tuple[bytes, bytes] | None" = None  # the next handshake's secret and public key


class _Transcript:
    """Noise's symmetric state."""

    def __init__(self) -> None:
        self.hash = self.chain = sha256(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256").digest()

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


async def _new_pair() -> "tuple[bytes, bytes]":
    secret = os.urandom(32)
    return secret, await _x25519(secret, x25519.BASE_POINT)


async def prepare_spare() -> None:
    """Do half of the next handshake's work now."""
    global _spare_pair
    async with _turn:
        _spare_pair = _spare_pair or await _new_pair()


async def _write_frame(link: Link, body: bytes) -> None:
    await link.write(struct.pack(">BH", 1, len(body)) + body)


async def _hear_client(link: Link, board: "Board", key: bytes) -> "tuple[_Transcript, bytes]":
    """Check the client's message, which needs no X25519, and give its public key."""
    hello = bytes(await link.read(await link.frame_size()))
    await _write_frame(link, ("\x01%s\x00%s\x00" % (board.hostname, board.mac.hex())).encode())
    message = bytes(await link.read(await link.frame_size()))
    if not key:
        raise ValueError("The board has no key; give it one over USB")
    public, tag = message[1:33], message[33:]
    await link.pace()
    transcript = _Transcript()
    transcript.mix_hash(b"NoiseAPIInit" + struct.pack(">H", len(hello)) + hello)
    transcript.chain, hashed, _ = hkdf.derive(transcript.chain, key, 3)
    await link.pace()
    transcript.mix_hash(hashed)
    transcript.mix_hash(public)
    if message[:1] != b"\x00" or not transcript.mix_key(public).verify(tag):
        raise ValueError("Handshake MAC failure")  # Clients look for these very words.
    transcript.mix_hash(tag)
    return transcript, public


async def shake_hands(link: Link, board: "Board", key: bytes) -> None:
    """Give the link its keys, or tell the client why not and raise ValueError."""
    global _spare_pair
    try:
        transcript, client_public = await _hear_client(link, board, key)
    except ValueError as error:
        await _write_frame(link, b"\x01" + str(error).encode())
        # Closing on unread input would reset the connection, and could lose the reason.
        link.socket.read(256)
        raise
    link.greeted = True
    async with _turn:
        secret, public = _spare_pair or await _new_pair()
        _spare_pair = None
        shared = await _x25519(secret, client_public)
    transcript.mix_hash(public)
    transcript.mix_key(public)
    await link.pace()
    cipher = transcript.mix_key(shared)
    await link.pace()
    await _write_frame(link, b"\x00" + public + cipher.tag())
    await link.pace()
    link.receive_key, link.send_key = hkdf.derive(transcript.chain, b"", 2)
