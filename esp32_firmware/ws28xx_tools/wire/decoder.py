"""Edges in, bits out, with every pulse held against the datasheet. It streams."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ws28xx_tools.wire.datasheets import Datasheet, Window, describe_range, describe_window

Times = NDArray[np.int64]

# A low this long is no part of a bit on any chip, so it was meant as a reset.
PAUSE_NS = 5000
# A line that never resets must not fill the memory. This is over 170,000 pixels.
_MOST_BITS_KEPT = 1 << 22


@dataclass(frozen=True)
class Violation:
    """Something that the datasheet or the ESP32 does not allow, `count` times over."""

    time_ns: int
    kind: str
    message: str
    count: int = 1


@dataclass(frozen=True)
class Burst:
    """The bits between two resets. `reset_ns` is the low before them, if its start was seen."""

    start_ns: int
    end_ns: int
    reset_ns: int | None
    bits: NDArray[np.bool_]


@dataclass
class Tally:
    """All that was measured of one kind of pulse."""

    window: Window
    count: int = 0
    outside: int = 0
    shortest_ns: int = 0
    longest_ns: int = 0
    total_ns: int = 0


class Decoder:
    """One chip's input. Take the results out of `bursts` and `violations` as they gather.

    `slack_ns` is how far off a measurement may be: only a pulse beyond that is a violation.
    """

    def __init__(self, sheet: Datasheet, slack_ns: int = 0) -> None:
        self.slack_ns = slack_ns
        self.tallies = {kind: Tally(window) for kind, window in sheet.windows.items()}
        self.bursts: list[Burst] = []
        self.violations: list[Violation] = []
        self._sheet = sheet
        self._one_from_ns = ((sheet.t0h[1] or 0) + sheet.t1h[0]) // 2
        self._reset_ns = sheet.reset_us * 1000
        self._rise_ns: int | None = None  # set while the line is high
        self._fall_ns: int | None = None
        self._last_high_ns: int | None = None  # of the bit whose low is still running
        self._stuck_high = False
        self._start_ns = 0
        self._reset_before_ns: int | None = None
        self._pieces: list[NDArray[np.bool_]] = []
        self._kept_bits = 0

    def low_since(self, time_ns: int) -> None:
        """Note when an idle line began to be held low, so that the first reset is judged too."""
        if not self._pieces:
            self._fall_ns = time_ns

    def feed(self, edges_ns: Times) -> None:
        """Take the next edges. They alternate, and the first of all rises."""
        if self._rise_ns is not None:
            edges_ns = np.concatenate(([self._rise_ns], edges_ns))
        whole = len(edges_ns) // 2 * 2
        self._rise_ns = int(edges_ns[-1]) if whole < len(edges_ns) else None
        if not whole:
            return
        self._stuck_high = False
        rises, falls = edges_ns[0:whole:2], edges_ns[1:whole:2]
        resets = np.flatnonzero(rises[1:] - falls[:-1] >= self._reset_ns - self.slack_ns) + 1
        for first, end in zip((0, *resets), (*resets, len(rises)), strict=True):
            self._take_run(rises[first:end], falls[first:end])

    def settle(self, now_ns: int) -> None:
        """Note that no further edge came until `now_ns`."""
        self._latch_if_reset(now_ns if self._rise_ns is None else self._rise_ns)
        stuck = self._rise_ns is not None and now_ns - self._rise_ns >= PAUSE_NS
        if stuck and not self._stuck_high:
            self._stuck_high = True
            self.violations.append(Violation(now_ns, "idle", "the line idles high"))

    @property
    def receiving(self) -> bool:
        """Whether bits have come that no reset has ended yet."""
        return bool(self._pieces)

    def latch(self) -> None:
        """End the burst, as a reset does."""
        if self._pieces and self._fall_ns is not None:
            bits = np.concatenate(self._pieces)
            self.bursts.append(Burst(self._start_ns, self._fall_ns, self._reset_before_ns, bits))
        self._pieces, self._kept_bits, self._last_high_ns = [], 0, None

    def _latch_if_reset(self, until_ns: int) -> None:
        if self._fall_ns is not None and until_ns - self._fall_ns >= self._reset_ns - self.slack_ns:
            self.latch()

    def _take_run(self, rises: Times, falls: Times) -> None:
        """Take pulses that have no reset between them."""
        self._latch_if_reset(int(rises[0]))
        highs = falls - rises
        bits = highs >= self._one_from_ns
        self._judge("T0H", highs[~bits], rises)
        self._judge("T1H", highs[bits], rises)
        lows, highs_before = rises[1:] - falls[:-1], highs[:-1]
        gap_ns = None if self._fall_ns is None else int(rises[0]) - self._fall_ns
        if self._last_high_ns is not None and gap_ns is not None:
            lows = np.concatenate(([gap_ns], lows))
            highs_before = np.concatenate(([self._last_high_ns], highs_before))
        else:
            self._start_ns, self._reset_before_ns = int(rises[0]), gap_ns
            if gap_ns is not None:
                self._judge("reset", np.array([gap_ns]), rises)
        self._judge_lows(highs_before, lows, rises)
        if self._kept_bits < _MOST_BITS_KEPT:
            self._pieces.append(bits)
            self._kept_bits += len(bits)
        self._fall_ns, self._last_high_ns = int(falls[-1]), int(highs[-1])

    def _judge_lows(self, highs: Times, lows: Times, rises: Times) -> None:
        pauses = lows >= PAUSE_NS
        if pauses.any():
            self._judge("reset", lows[pauses], rises)
            highs, lows = highs[~pauses], lows[~pauses]
        ones = highs >= self._one_from_ns
        self._judge("T0L", lows[~ones], rises)
        self._judge("T1L", lows[ones], rises)
        if self._sheet.period:
            self._judge("period", highs + lows, rises)

    def _judge(self, kind: str, lengths_ns: Times, rises: Times) -> None:
        if not len(lengths_ns):
            return
        tally = self.tallies[kind]
        shortest, longest = int(lengths_ns.min()), int(lengths_ns.max())
        tally.shortest_ns = min(tally.shortest_ns, shortest) if tally.count else shortest
        tally.longest_ns = max(tally.longest_ns, longest)
        tally.count += len(lengths_ns)
        tally.total_ns += int(lengths_ns.sum())
        least = tally.window[0] - self.slack_ns
        most = longest if tally.window[1] is None else tally.window[1] + self.slack_ns
        if least <= shortest and longest <= most:
            return
        outside = lengths_ns[(lengths_ns < least) | (lengths_ns > most)]
        tally.outside += len(outside)
        message = (
            f"{kind} is {describe_range(int(outside.min()), int(outside.max()))}; "
            f"the {self._sheet.name} needs {describe_window(tally.window)}"
        )
        self.violations.append(Violation(int(rises[0]), kind, message, len(outside)))
