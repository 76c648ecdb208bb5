"""The memory of each chip under MicroPython's official image.

The ESP32's and the C3's figures were read from 1.27.0 in a full-chip emulator, on an open network.
The others are estimates.
"""

from dataclasses import dataclass, replace

# ESP-IDF's capabilities, from esp_heap_caps.h.
_EXEC = 1 << 0
_DATA = 1 << 2 | 1 << 12  # MALLOC_CAP_8BIT, which MicroPython calls HEAP_DATA, and _DEFAULT
_SPIRAM = 1 << 10
_INTERNAL = 1 << 11

_CODE_ONLY = _EXEC | _INTERNAL
_DATA_ONLY = _DATA | _INTERNAL
_BOTH = _CODE_ONLY | _DATA_ONLY
_PSRAM_BYTES = 2 << 20


@dataclass(frozen=True)
class Memory:
    first_heap_bytes: int
    regions: tuple[tuple[int, int, int], ...]
    """ESP-IDF's, as main.py starts, in the order of their use: capabilities, size, free bytes."""
    wifi_init_bytes: int
    """What the first `network.WLAN()` takes for good."""
    wifi_start_bytes: int
    wifi_join_bytes: int = 6100
    hotspot_bytes: int = 4000
    """An estimate."""
    boot_heap_bytes: int = 992
    """The filesystem and the rest that the heap holds as main.py starts."""
    code_percent: int = 73
    """The size of the chip's machine code, against that for x86."""

    def with_psram(self) -> "Memory":
        return replace(self, regions=(*self.regions, (_DATA | _SPIRAM, _PSRAM_BYTES, _PSRAM_BYTES)))


_ESP32 = Memory(
    first_heap_bytes=56 * 1024,
    regions=(
        (_CODE_ONLY, 10_848, 10_408),
        (_DATA_ONLY, 16_648, 560),
        (_DATA_ONLY, 85_936, 11_328),
        (_BOTH, 15_072, 14_656),
        (_BOTH, 113_840, 112_968),
    ),
    wifi_init_bytes=36_620,
    wifi_start_bytes=2092,
)
_C3 = Memory(
    first_heap_bytes=64 * 1024,
    regions=(
        (_BOTH, 126_544, 26_016),
        (_BOTH, 10_576, 10_160),
        (_BOTH, 116_496, 115_624),
        (_BOTH, 6044, 5664),
    ),
    wifi_init_bytes=38_948,
    wifi_start_bytes=1896,
)
# MicroPython's issue 7214 found 52 KB left beside a heap of 128 KB.
_S2 = replace(
    _C3, regions=((_BOTH, 180_000, (52 + 64) * 1024),), wifi_init_bytes=_ESP32.wifi_init_bytes
)
# The S3 and the C6 have more RAM than the C3, whose figures stand in for theirs.
MEMORIES = {"esp32": _ESP32, "esp32s2": _S2, "esp32s3": _C3, "esp32c3": _C3, "esp32c6": _C3}
