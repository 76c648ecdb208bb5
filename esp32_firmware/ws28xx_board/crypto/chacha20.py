"""The ChaCha20 stream cipher (RFC 8439, section 2.4)."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any as object

    from viper import ptr8, ptr32

_keystream = bytearray(64)


def start(key: bytes, nonce: bytes) -> bytearray:
    """Return the cipher's state at block 0."""
    if len(key) != 32 or len(nonce) != 12:
        raise ValueError("wrong key or nonce size")
    state = bytearray(64)
    state[:16] = b"expand 32-byte k"
    state[16:48] = key
    state[52:] = nonce
    return state


@micropython.viper
def _twenty_rounds(words: ptr32) -> object:
    # Bits above the 32nd may hold anything: each right shift is masked, and stores drop them.
    step = 0
    while step < 80:
        at_a = step & 3
        slant = (step >> 2) & 1  # four columns, then four diagonals
        at_b = 4 + ((step + slant) & 3)
        at_c = 8 + ((at_b + slant) & 3)
        at_d = 12 + ((at_c + slant) & 3)
        b = words[at_b]
        a = words[at_a] + b
        d = words[at_d] ^ a
        d = (d >> 16) & 0xFFFF | d << 16
        c = words[at_c] + d
        b ^= c
        b = (b >> 20) & 0xFFF | b << 12
        a += b
        d ^= a
        d = (d >> 24) & 0xFF | d << 8
        c += d
        b ^= c
        words[at_a] = a
        words[at_b] = (b >> 25) & 0x7F | b << 7
        words[at_c] = c
        words[at_d] = d
        step += 1


@micropython.viper
def apply(state: object, data: object) -> object:
    """XOR `data` in place with the next blocks. What is left of the last block is dropped."""
    target = ptr8(data)
    stream = ptr8(_keystream)
    words = ptr32(_keystream)
    initial = ptr32(state)
    length = int(len(data))
    index = 0
    while index < length:
        for word in range(16):
            words[word] = initial[word]
        _twenty_rounds(_keystream)
        for word in range(16):
            words[word] = words[word] + initial[word]
        initial[12] += 1
        end = index + 64 if index + 64 < length else length
        while index < end:
            target[index] = stream[index & 63] ^ target[index]
            index += 1
