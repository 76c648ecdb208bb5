"""Write pins' edges as a Value Change Dump, with a 1 ns timescale and a wire `gpio<N>` each."""

from pathlib import Path

import numpy as np

from ws28xx_tools.wire.decoder import Times

WRITER = "ws28xx simulate"

# Pins can come into use at any time, so the header has room to be written again in place.
_HEADER_BYTES = 2048
_FIRST_CODE = ord("A")


class VcdWriter:
    def __init__(self, path: Path) -> None:
        self._file = path.open("wb")
        self._first_levels: dict[int, int] = {}
        self._levels: dict[int, int] = {}
        self._waiting: dict[int, Times] = {}
        self._written_ns = 0
        self._write_header()

    def declare(self, pin: int, level: int) -> None:
        """Add a wire that has had this level from the start. Declaring it again does nothing."""
        if pin not in self._levels:
            self._first_levels[pin] = self._levels[pin] = level
            self._waiting[pin] = np.empty(0, np.int64)
            self._write_header()

    def add(self, pin: int, edges_ns: Times) -> None:
        """Queue the times at which a declared pin changes its level."""
        self._waiting[pin] = np.concatenate((self._waiting[pin], edges_ns))

    def flush(self, before_ns: int) -> None:
        """Write the edges before this time. No earlier one may be added afterwards."""
        times, levels, codes = [], [], []
        for pin, edges in self._waiting.items():
            if count := int(np.searchsorted(edges, before_ns)):
                times.append(edges[:count])
                levels.append((np.arange(count) + self._levels[pin] + 1) & 1)
                codes.append(np.full(count, _FIRST_CODE + pin))
                self._levels[pin] ^= count & 1
                self._waiting[pin] = edges[count:]
        if times:
            order = np.argsort(np.concatenate(times), kind="stable")
            self._write(*(np.concatenate(column)[order] for column in (times, levels, codes)))

    def close(self, end_ns: int) -> None:
        self.flush(np.iinfo(np.int64).max)
        self._file.write(b"#%d\n" % max(end_ns, self._written_ns + 1))
        self._file.close()

    def _write(self, times: Times, levels: Times, codes: Times) -> None:
        """Lay the text out as a table of characters, then drop the cells that are not needed."""
        digits = len(str(times[-1]))
        table = np.empty((digits + 5, len(times)), np.uint8)
        needed = np.ones(table.shape, np.bool_)
        rest = times
        for place in range(digits, 0, -1):
            needed[place] = rest > 0
            rest, digit = np.divmod(rest, 10)
            table[place] = digit + ord("0")
        table[0], table[-4], table[-1] = ord("#"), ord("\n"), ord("\n")
        table[-3], table[-2] = levels + ord("0"), codes
        needed[:-3] &= np.diff(times, prepend=self._written_ns) > 0
        self._file.write(table.T[needed.T].tobytes())
        self._written_ns = int(times[-1])

    def _write_header(self) -> None:
        pins = sorted(self._first_levels)
        lines = [
            "$timescale 1 ns $end",
            "$scope module board $end",
            *(f"$var wire 1 {chr(_FIRST_CODE + pin)} gpio{pin} $end" for pin in pins),
            "$upscope $end",
            "$enddefinitions $end",
            "#0",
            "$dumpvars",
            *(f"{self._first_levels[pin]}{chr(_FIRST_CODE + pin)}" for pin in pins),
            "$end\n",
        ]
        opening = f"$version {WRITER}"
        rest = " $end\n" + "\n".join(lines)
        self._file.seek(0)
        self._file.write((opening.ljust(_HEADER_BYTES - len(rest)) + rest).encode())
        self._file.seek(0, 2)
