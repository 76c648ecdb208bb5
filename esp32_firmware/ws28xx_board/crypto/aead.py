"""ChaCha20-Poly1305 (RFC 8439, section 2.8), in place and piece by piece."""

import struct

from ws28xx_board.crypto import chacha20, poly1305


class Aead:
    """One message. Every piece but the last must be a multiple of 64 bytes long."""

    def __init__(self, key: bytes, nonce: bytes, associated: bytes = b"") -> None:
        self._cipher = chacha20.start(key, nonce)
        one_time_key = bytearray(32)
        chacha20.apply(self._cipher, one_time_key)
        self._mac = poly1305.start(one_time_key)
        self._associated_bytes = len(associated)
        self._text_bytes = 0
        poly1305.absorb(self._mac, associated, True)

    def encrypt(self, piece: memoryview) -> None:
        chacha20.apply(self._cipher, piece)
        poly1305.absorb(self._mac, piece, True)
        self._text_bytes += len(piece)

    def decrypt(self, piece: memoryview) -> None:
        """The result means nothing until `verify` has passed."""
        poly1305.absorb(self._mac, piece, True)
        chacha20.apply(self._cipher, piece)
        self._text_bytes += len(piece)

    def tag(self) -> bytearray:
        """End the message."""
        lengths = struct.pack("<QQ", self._associated_bytes, self._text_bytes)
        poly1305.absorb(self._mac, lengths, False)
        return poly1305.finish(self._mac)

    def verify(self, tag: "bytes | memoryview") -> bool:
        """End the message, and compare tags in a time that does not tell where they differ."""
        if len(tag) != 16:
            return False
        expected = self.tag()
        difference = 0
        for index in range(16):
            difference |= expected[index] ^ tag[index]
        return not difference
