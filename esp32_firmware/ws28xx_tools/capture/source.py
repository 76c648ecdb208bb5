"""What every capture format gives."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ws28xx_tools.errors import UserError
from ws28xx_tools.wire.decoder import Times

Samples = tuple[Times, NDArray[np.bool_]]
"""Times in ns, and the level from each on. A level may repeat."""

PIECE_BYTES = 1 << 18
LATEST_NS = 1 << 62


class Capture(ABC):
    def __init__(self, path: Path) -> None:
        self.path = path
        self.channels: list[str] = []
        self.sample_ns: float | None = None
        """The time between samples, if the file says. Zero for edges that are exact."""
        self.tick_ns = 0.0
        """The unit that the file's times are rounded to."""
        self.end_ns = 0
        """How far `read` has come."""

    @abstractmethod
    def read(self, channels: Sequence[str]) -> Iterator[dict[str, Samples]]:
        """Go through the whole file, a bounded piece at a time."""

    def damaged(self, problem: str) -> UserError:
        return UserError(f"Cannot read {self.path}: {problem}")


def parse_rate_hz(text: str) -> float | None:
    """The value of "24 MHz", "24M" or "24000000"."""
    match = re.fullmatch(r"\s*(\d{1,12}(?:\.\d{1,12})?)\s*([kmg]?)(?:hz|s/s)?\s*", text.lower())
    if not match:
        return None
    rate_hz = float(match[1]) * {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[match[2]]
    return rate_hz if rate_hz >= 1 else None
