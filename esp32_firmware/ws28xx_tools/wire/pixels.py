"""What the bits of one frame mean to a row of chips."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ws28xx_tools.wire.datasheets import Datasheet
from ws28xx_tools.wire.decoder import Violation

Levels = NDArray[np.int64]
Gain = tuple[int, int, int]

GAIN_WORD_PLACES = ("first", "each_pixel", "last", "none")
_GAIN_WORD_BITS = 16


@dataclass(frozen=True)
class Reading:
    """`levels` has a row for each pixel: red, green, blue and any white, the warm first."""

    levels: Levels
    gain: Gain | None
    check_bit: int | None
    spare_bits: int

    def violations(self, time_ns: int, check_bit: int | None) -> list[Violation]:
        """What is wrong with the frame. A `check_bit` of None accepts either."""
        found = []
        if self.spare_bits:
            message = f"the frame ends {self.spare_bits} bits into a pixel"
            found.append(Violation(time_ns, "length", message))
        if None not in (check_bit, self.check_bit) and check_bit != self.check_bit:
            message = f"the gain word's check bit is {self.check_bit}"
            found.append(Violation(time_ns, "gain", message))
        return found


def read_pixels(bits: NDArray[np.bool_], sheet: Datasheet) -> Reading:
    pixel_bits = sheet.channel_bits * len(sheet.order)
    word = bits[:0]
    if sheet.gain_word == "first":
        word, bits = bits[:_GAIN_WORD_BITS], bits[_GAIN_WORD_BITS:]
    elif sheet.gain_word == "last":
        word, bits = bits[-_GAIN_WORD_BITS:], bits[:-_GAIN_WORD_BITS]
    elif sheet.gain_word == "each_pixel":
        word = bits[:_GAIN_WORD_BITS]
    stride = pixel_bits + (_GAIN_WORD_BITS if sheet.gain_word == "each_pixel" else 0)
    count, spare_bits = divmod(len(bits), stride)
    rows = bits[: count * stride].reshape(count, stride)[:, stride - pixel_bits :]
    on_wire = np.packbits(rows).view(">u2" if sheet.channel_bits == 16 else "u1")
    channels = [sheet.order.index(colour) for colour in "rgbwc" if colour in sheet.order]
    levels = on_wire.reshape(count, len(channels))[:, channels].astype(np.int64)
    if len(word) < _GAIN_WORD_BITS:
        return Reading(levels, None, None, spare_bits + len(word))
    value = int(np.packbits(word).view(">u2")[0])
    return Reading(levels, (value >> 11, value >> 6 & 31, value >> 1 & 31), value & 1, spare_bits)
