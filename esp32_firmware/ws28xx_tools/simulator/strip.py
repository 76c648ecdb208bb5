"""A row of virtual chips. It sees edges and its supply, and nothing else of the board."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ws28xx_tools.wire.datasheets import DATASHEETS, Datasheet
from ws28xx_tools.wire.decoder import Burst, Decoder, Violation
from ws28xx_tools.wire.pixels import Gain, Levels, read_pixels

Pixel = tuple[int, ...]


@dataclass(frozen=True)
class Wiring:
    """What is soldered to a pin."""

    name: str
    pin: int
    chip: str
    sheet: Datasheet
    pixels: int
    dead: tuple[int, ...]
    backup_wired: bool
    check_bit: int
    relay_pin: int | None
    relay_inverted: bool

    @classmethod
    def from_settings(cls, strip: Mapping[str, Any]) -> "Wiring":
        """Take a strip's settings, with `dead` (chips that have failed) and `backup` besides."""
        sheet = DATASHEETS[strip["chip"]]
        sheet = replace(
            sheet,
            order=strip.get("color_order", sheet.order),
            gain_word=strip.get("gain_word", sheet.gain_word),
        )
        relay = strip.get("relay") or {}
        return cls(
            name=str(strip["name"]),
            pin=int(strip["pin"]),
            chip=strip["chip"],
            sheet=sheet,
            pixels=int(strip["pixels"]),
            dead=tuple(strip.get("dead", ())),
            backup_wired=sheet.backup_input and strip.get("backup", True),
            check_bit=strip.get("gain_check_bit", 1),
            relay_pin=relay.get("pin"),
            relay_inverted=relay.get("inverted", False),
        )

    def reached(self) -> NDArray[np.bool_]:
        """Which chips work and hear data: on DIN, or on BIN from the input of the chip before."""
        passes_on = [True]  # the board
        for index in range(self.pixels):
            on_backup = self.backup_wired and index > 0 and passes_on[index - 1]
            passes_on.append(index not in self.dead and (passes_on[index] or on_backup))
        return np.array(passes_on[1:], np.bool_)


@dataclass(frozen=True, eq=False)
class Frame:
    """What a strip shows after one reset. Times count from the start of the simulation."""

    name: str
    pin: int
    start_ns: int
    end_ns: int
    reset_ns: int | None
    """How long the line was low before."""
    data: bytes = field(repr=False)
    """The bytes on the wire."""
    levels: Levels = field(repr=False)
    """A row for each chip: red, green, blue and maybe white, of 8 or 16 bits as the chip has."""
    gain: Gain | None

    @property
    def time_ms(self) -> float:
        return self.start_ns / 1e6

    @cached_property
    def pixels(self) -> list[Pixel]:
        return as_pixels(self.levels)


def as_pixels(levels: Levels) -> list[Pixel]:
    return [tuple(row) for row in levels.tolist()]


class VirtualStrip:
    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.decoder = Decoder(wiring.sheet)
        self.powered = True
        self.levels: Levels = np.zeros((wiring.pixels, len(wiring.sheet.order)), np.int64)
        self.gain: Gain | None = None
        self.frame_count = 0
        self._reached = wiring.reached()
        self._recent_ns: deque[int] = deque(maxlen=256)

    def rewire(self, wiring: Wiring) -> None:
        """Change anything but the kind of chip. The chips that stay keep what they show."""
        levels = np.zeros((wiring.pixels, self.levels.shape[1]), np.int64)
        levels[: len(self.levels)] = self.levels[: wiring.pixels]
        levels[[index for index in wiring.dead if index < wiring.pixels]] = 0
        self.wiring, self.levels, self._reached = wiring, levels, wiring.reached()

    def supply(self, powered: bool) -> None:
        self.powered = powered
        if not powered:
            self.levels, self.gain = np.zeros_like(self.levels), None

    def latch(self) -> tuple[list[Frame], list[Violation]]:
        """Show what the decoder has gathered. Give the frames, and all that was wrong."""
        bursts, self.decoder.bursts = self.decoder.bursts, []
        frames = [self._show(burst) for burst in bursts if self.powered]
        violations, self.decoder.violations = self.decoder.violations, []
        return frames, violations

    def frames_in_last_second(self, now_ns: int) -> int:
        return sum(now_ns - time_ns < 1_000_000_000 for time_ns in self._recent_ns)

    def _show(self, burst: Burst) -> Frame:
        wiring = self.wiring
        reading = read_pixels(burst.bits, wiring.sheet)
        self.decoder.violations += reading.violations(burst.start_ns, wiring.check_bit)
        if reading.check_bit == wiring.check_bit:
            self.gain = reading.gain
        # Chips past the end of the data keep what they had, and data past the last chip is lost.
        count = min(len(reading.levels), wiring.pixels)
        self.levels = self.levels.copy()
        np.copyto(self.levels[:count], reading.levels[:count], where=self._reached[:count, None])
        self.frame_count += 1
        self._recent_ns.append(burst.end_ns)
        data = np.packbits(burst.bits).tobytes()
        times = burst.start_ns, burst.end_ns, burst.reset_ns
        return Frame(wiring.name, wiring.pin, *times, data, self.levels, self.gain)
