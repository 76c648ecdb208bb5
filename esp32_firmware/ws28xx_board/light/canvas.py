"""A strip's painted pixels, as red, green and blue bytes. Most strips never load this."""

from binascii import crc32

from micropython import const

from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Iterator

    from ws28xx_board.light.state import Light

_PIECE_PIXELS = const(64)


class Canvas:
    """It is made when first needed, so in pieces that a heap which has run for long still has."""

    def __init__(self, length: int) -> None:
        self.pieces = [
            bytearray(3 * min(_PIECE_PIXELS, length - at)) for at in range(0, length, _PIECE_PIXELS)
        ]

    def put(self, light: "Light", position: int, rgb: int) -> None:
        piece, at = self._place(light, position)
        piece[at], piece[at + 1], piece[at + 2] = rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255

    def along(self, light: "Light") -> "Iterator[bytes]":
        """The light's pixels in its own direction, a few at a time."""
        for first in range(0, light.length, 16):
            places = [self._place(light, at) for at in range(first, min(first + 16, light.length))]
            yield b"".join([bytes(piece[at : at + 3]) for piece, at in places])

    def views(self, first: int, end: int) -> "Iterator[memoryview]":
        """The bytes of these positions along the strip."""
        while first < end:
            at = first % _PIECE_PIXELS * 3
            view = memoryview(self.pieces[first // _PIECE_PIXELS])[at : at + 3 * (end - first)]
            yield view
            first += len(view) // 3

    def fingerprint(self, first: int, end: int) -> str:
        crc = 0
        for view in self.views(first, end):
            crc = crc32(view, crc)
        return crc.to_bytes(4, "big").hex()

    def _place(self, light: "Light", position: int) -> "tuple[bytearray, int]":
        position = light.start + (light.length - 1 - position if light.reverse else position)
        return self.pieces[position // _PIECE_PIXELS], position % _PIECE_PIXELS * 3

    def draw(self, out: "array[int]", first: int, end: int) -> None:
        pictures.fill(out, first, end, 0)
        while first < end:
            piece = self.pieces[first // _PIECE_PIXELS]
            at = first % _PIECE_PIXELS * 3
            count = min(len(piece) - at, 3 * (end - first))
            pictures.unpack(out, piece, at, count, 3 * first, 3)
            first += count // 3
