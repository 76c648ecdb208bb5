"""What a board with true memory has, after a collection."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

GROWTH_LINE = "The heap takes area"
"""Starts the console's line when the heap grows past its first doubling."""
ABORT_LINE = "abort() was called"


class Area(NamedTuple):
    size: int
    used: int
    largest_gap: int


@dataclass(frozen=True)
class Figures:
    areas: list[Area]
    greatest_heap_bytes: int
    most_areas: int
    most_live_bytes: int
    least_gap_bytes: int
    """The largest free block at its smallest. This and the above are from all collections."""
    idf_free_bytes: int
    idf_largest_bytes: int
    idf_least_bytes: int
    """The sum of each region's lowest point since the start, as ESP-IDF counts it."""

    @classmethod
    def from_board(cls, heap: list[Any], regions: list[Any]) -> Self:
        _, free, largest, least = zip(*regions, strict=True)
        areas, greatest, most, live, gap = heap
        idf = sum(free), max(largest), sum(least)
        return cls([Area(*area) for area in areas], greatest, most, live, gap, *idf)

    @property
    def live_bytes(self) -> int:
        return sum(area.used for area in self.areas)

    def __str__(self) -> str:
        areas = ", ".join(f"{a.used:,} of {a.size:,} (gap {a.largest_gap:,})" for a in self.areas)
        return (
            f"Live heap {self.live_bytes:,}: {areas}; at most {self.greatest_heap_bytes:,}. "
            f"At its worst {self.most_live_bytes:,}, and a gap of {self.least_gap_bytes:,}. "
            f"ESP-IDF: {self.idf_free_bytes:,} free, largest block {self.idf_largest_bytes:,}, "
            f"least {self.idf_least_bytes:,}"
        )
