"""Runs one channel of a capture through the decoder, and judges what it measured."""

import enum
import itertools
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ws28xx_tools.capture.sigrok_reader import SigrokCapture
from ws28xx_tools.capture.source import Capture
from ws28xx_tools.capture.vcd_reader import VcdCapture
from ws28xx_tools.errors import UserError
from ws28xx_tools.wire.datasheets import Datasheet
from ws28xx_tools.wire.decoder import PAUSE_NS, Burst, Decoder, Tally, Times, Violation
from ws28xx_tools.wire.pixels import Reading, read_pixels

_EDGES_OF_A_PIXEL = 48
_EDGES_TO_GUESS_FROM = 4096
_FINEST_GUESS_NS = 20
# Exact edges from an RMT fall on these grids too, so they are no sign of sampling.
_RMT_TICKS_NS = (25, 50)


class Verdict(enum.Enum):
    INSIDE = "inside"
    OUTSIDE = "OUTSIDE"
    UNDECIDED = "too close to tell"
    UNSEEN = "not seen"


def open_capture(path: Path) -> Capture:
    with path.open("rb") as file:
        return SigrokCapture(path) if file.read(2) == b"PK" else VcdCapture(path)


def choose_channel(capture: Capture, wanted: str | None) -> str:
    """The channel of that name or GPIO number, or else the only one that carries data."""
    names = capture.channels
    if not names:
        raise UserError(f"{capture.path} has no one-bit channel")
    if wanted is not None:
        for spelling in (wanted, f"gpio{wanted}", f"d{wanted}", f"channel {wanted}"):
            for name in names:
                if name.lower() == spelling.lower():
                    return name
        raise UserError(f"{capture.path} has no channel '{wanted}'. It has {_listed(names)}")
    if len(names) == 1:
        return names[0]
    edges = dict.fromkeys(names, 0)
    busy: list[str] = []
    for piece in capture.read(names):
        for name, (_, levels) in piece.items():
            edges[name] += int(np.count_nonzero(np.diff(levels)))
        busy = [name for name in names if edges[name] >= _EDGES_OF_A_PIXEL]
        if len(busy) > 1:
            raise UserError(f"Several channels carry data. Choose with --channel: {_listed(busy)}")
    return busy[0] if busy else max(names, key=edges.__getitem__)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:32]) + (", ..." if names[32:] else "")


class Inspection:
    """Reads the whole channel when it is made. It keeps frame `wanted_frame`, or the last."""

    def __init__(
        self,
        capture: Capture,
        channel: str,
        sheet: Datasheet,
        sample_ns: float | None = None,
        wanted_frame: int | None = None,
    ) -> None:
        self.sheet = sheet
        self.frame_count = 0
        self.frame: tuple[int, Burst, Reading] | None = None
        self.first_violations: dict[str, Violation] = {}
        self._wanted_frame = wanted_frame
        self._start_ns = 0
        pieces = self._edges(capture, channel)
        first_edges = np.empty(0, np.int64)
        while len(first_edges) < _EDGES_TO_GUESS_FROM and (more := next(pieces, None)) is not None:
            first_edges = np.concatenate((first_edges, more))
        if sample_ns is None:
            sample_ns = capture.sample_ns
        self.sample_is_guessed = sample_ns is None
        if sample_ns is None:
            sample_ns = _guess_sample_ns(first_edges, capture.tick_ns)
        self.sample_ns = sample_ns

        # A measured length is off by less than one sample.
        self._decoder = Decoder(sheet, slack_ns=max(0, math.ceil(sample_ns) - 1))
        self.tallies = self._decoder.tallies
        last_edge_ns = 0
        for edges in itertools.chain([first_edges], pieces):
            self._decoder.feed(edges)
            self._collect()
            last_edge_ns = int(edges[-1]) if len(edges) else last_edge_ns
        self._decoder.settle(capture.end_ns)
        ends_at_rest = capture.end_ns - last_edge_ns >= PAUSE_NS
        if ends_at_rest or not self.frame_count:
            self._decoder.latch()
        self._collect(whole=ends_at_rest)

    @property
    def too_coarse(self) -> bool:
        """Whether a pulse in the very middle of the narrowest window could read as outside it."""
        widths_ns = [most - least for least, most in self.sheet.windows.values() if most]
        return self.sample_ns > min(widths_ns) / 2

    def verdict(self, tally: Tally) -> Verdict:
        if not tally.count:
            return Verdict.UNSEEN
        if self.too_coarse:
            return Verdict.UNDECIDED  # whole pulses may have been missed
        if tally.outside:
            return Verdict.OUTSIDE
        # Sampling scatters equal pulses to either side of their true length.
        least, most = tally.window
        mean_ns = round(tally.total_ns / tally.count)
        return Verdict.INSIDE if least <= mean_ns <= (most or mean_ns) else Verdict.UNDECIDED

    def _edges(self, capture: Capture, channel: str) -> Iterator[Times]:
        """Edges as the decoder takes them. A pulse that the capture starts in is left out."""
        level = None
        in_first_pulse = False
        for piece in capture.read([channel]):
            times_ns, levels = piece[channel]
            if not len(levels):
                continue
            if level is None:
                level = in_first_pulse = bool(levels[0])
                self._start_ns = int(times_ns[0])
            edges = times_ns[np.diff(levels, prepend=level)]
            level = bool(levels[-1])
            if in_first_pulse and len(edges):
                self._start_ns, edges, in_first_pulse = int(edges[0]), edges[1:], False
            yield edges

    def _collect(self, whole: bool = True) -> None:
        decoder = self._decoder
        for burst in decoder.bursts:
            reading = read_pixels(burst.bits, self.sheet)
            seen_from_its_start = burst.start_ns - self._start_ns >= PAUSE_NS
            if reading.spare_bits and not (seen_from_its_start and whole):
                continue  # the capture starts or ends inside this frame
            decoder.violations += reading.violations(burst.start_ns, check_bit=None)
            self.frame_count += 1
            if self._wanted_frame in (None, self.frame_count):
                self.frame = self.frame_count, burst, reading
        for violation in decoder.violations:
            self.first_violations.setdefault(violation.kind, violation)
        decoder.bursts, decoder.violations = [], []


def _guess_sample_ns(edges_ns: Times, tick_ns: float) -> float:
    """The longest step of which every pulse is a whole number. Zero if the edges look exact."""
    lengths = np.unique(np.diff(edges_ns[:_EDGES_TO_GUESS_FROM]))
    lengths = lengths[(lengths > 0) & (lengths < 4 * PAUSE_NS)]
    finest_ns = tick_ns if tick_ns > 1 else 0.0
    if len(lengths) < 2:
        return finest_ns
    for steps in range(1, int(lengths[0]) // _FINEST_GUESS_NS + 1):
        multiples = np.rint(lengths / (lengths[0] / steps))
        step_ns = float(lengths.sum() / multiples.sum())
        if np.abs(lengths - multiples * step_ns).max() <= max(1, tick_ns):
            if step_ns not in _RMT_TICKS_NS and step_ns >= 10 * tick_ns:
                return step_ns
            break
    return finest_ns
