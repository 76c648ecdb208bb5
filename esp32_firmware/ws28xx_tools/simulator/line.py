"""One output pin: turns what the RMT was given into edges, and lets them pass as time does."""

import numpy as np

from ws28xx_tools.wire.decoder import Times

_NO_EDGES: Times = np.empty(0, np.int64)


class Line:
    def __init__(self, floating_level: int = 0) -> None:
        self.floating_level = floating_level
        self.level = floating_level
        """The level before the edges that are still `coming`."""
        self.driven_since_ns: int | None = None
        self.coming = _NO_EDGES
        self.last_edge_ns = 0

    def cut(self, time_ns: int) -> bool:
        """Drop the edges after this time, and say whether there were any."""
        kept = int(np.searchsorted(self.coming, time_ns, side="right"))
        dropped = kept < len(self.coming)
        self.coming = self.coming[:kept]
        return dropped

    def hold(self, time_ns: int, level: int) -> None:
        self._play(time_ns, np.array([0]), np.array([level]))

    def send_symbols(self, time_ns: int, symbols: bytes, divider: int, idle_level: int) -> None:
        """Send RMT half-symbols: 15 bits of ticks, of 12.5 ns times the divider, and a level."""
        halves = np.frombuffer(symbols, np.uint16).astype(np.int64)
        ticks = halves & 0x7FFF
        count = len(ticks) if ticks.all() else int(ticks.argmin())  # zero marks the end
        starts_ns = np.concatenate(([0], np.cumsum(ticks[:count]))) * divider * 25 // 2
        self._play(time_ns, starts_ns, np.append(halves[:count] >> 15, idle_level))

    def send_bytes(self, time_ns: int, data: bytes, timing_ns: tuple[int, ...]) -> None:
        bits = np.unpackbits(np.frombuffer(data, np.uint8))
        lengths_ns = np.array(timing_ns, np.int64).reshape(2, 2)[bits].ravel()
        levels = np.tile(np.array([1, 0]), len(bits))
        self._play(time_ns, np.cumsum(lengths_ns) - lengths_ns, levels)

    def send_slots(self, time_ns: int, data: bytes, slot_ps: int, idle_level: int) -> None:
        """Send each bit of `data` as a level, as SPI does."""
        levels = np.append(np.unpackbits(np.frombuffer(data, np.uint8)), idle_level)
        self._play(time_ns, np.arange(len(levels)) * slot_ps // 1000, levels.astype(np.int64))

    def take(self, now_ns: int) -> Times:
        """Give the coming edges once all have happened. A frame is cheapest in one piece."""
        if not len(self.coming) or self.coming[-1] > now_ns:
            return _NO_EDGES
        edges, self.coming = self.coming, _NO_EDGES
        self.level ^= len(edges) & 1
        self.last_edge_ns = int(edges[-1])
        return edges

    def _play(self, time_ns: int, starts_ns: Times, levels: Times) -> None:
        last_edge_ns = int(self.coming[-1]) if len(self.coming) else self.last_edge_ns
        changes = np.diff(levels, prepend=self.level ^ len(self.coming) & 1) != 0
        edges = starts_ns[changes] + max(time_ns, last_edge_ns + 1)
        self.coming = np.concatenate((self.coming, edges))
