"""The per-pixel loops of a wipe. A mask has a byte for each pixel: how much of it shows."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32


@micropython.viper
def sweep(mask: ptr8, index: int, end: int, place: int, pitch: int, reach: int, on: int):
    """Open or close the mask up to `reach` either side of place 0, with an edge 65536 wide.

    The first pixel is at `place`, and each next one `pitch` further. No byte ever goes back.
    """
    while index < end:
        passed = reach - (place if place > 0 else 0 - place) >> 8
        if passed > 0:
            if passed > 255:
                passed = 255
            if on:
                if passed > mask[index]:
                    mask[index] = passed
            elif 255 - passed < mask[index]:
                mask[index] = 255 - passed
        place += pitch
        index += 1


@micropython.viper
def shade(picture: ptr32, index: int, end: int, mask: ptr8):
    """Scale each pixel by its byte of the mask, two channels to a multiplication."""
    while index < end:
        share = mask[index]
        if share < 255:
            word = picture[index]
            even = (word & 0xFF00FF) * share >> 8 & 0xFF00FF
            odd = (word >> 8 & 0xFF00FF) * share >> 8 & 0xFF00FF
            picture[index] = odd << 8 | even
        index += 1


@micropython.viper
def unshade(picture: ptr8, index: int, end: int, mask: ptr8):
    """Undo `shade`, as far as its rounding allows."""
    while index < end:
        share = mask[index]
        if share > 0 and share < 255:
            for at in range(4 * index, 4 * index + 4):
                value = ((picture[at] << 8) + share - 1) // share
                picture[at] = value if value < 255 else 255
        index += 1
