"""The memory of each chip under MicroPython's official image.

The ESP32's and the C3's figures were read from 1.27.0 in a full-chip emulator. The others are
estimates: they take their first heap from the port's source, and the rest from a sibling.
"""

from dataclasses import dataclass, replace

# ESP-IDF's capabilities, from esp_heap_caps.h.
_EXEC = 1 << 0
_DATA = 1 << 2 | 1 << 12  # MALLOC_CAP_8BIT, which MicroPython calls HEAP_DATA, and _DEFAULT
_SPIRAM = 1 << 10
_INTERNAL = 1 << 11

_CODE = _EXEC | _INTERNAL
_RAM = _DATA | _INTERNAL
_PSRAM_BYTES = 2 << 20


@dataclass(frozen=True)
class Memory:
    first_heap_bytes: int
    regions: tuple[tuple[int, int, int], ...]
    """ESP-IDF's, as main.py starts, in the order of their use: capabilities, size, free bytes."""
    wifi_init_bytes: int
    """What the first `network.WLAN()` takes for good."""
    wifi_start_bytes: int
    wifi_join_bytes: int
    boot_heap_bytes: int = 1200
    """The filesystem and the rest that the heap holds as main.py starts."""
    code_percent: int = 73
    """The size of the chip's machine code, against that for x86."""

    def with_psram(self) -> "Memory":
        return replace(self, regions=(*self.regions, (_DATA | _SPIRAM, _PSRAM_BYTES, _PSRAM_BYTES)))


_ESP32 = Memory(
    first_heap_bytes=56 * 1024,
    regions=(
        (_RAM, 110_000, 16_000),
        (_RAM | _EXEC, 15_072, 14_600),
        (_RAM | _EXEC, 113_840, 112_964),
    ),
    wifi_init_bytes=27_000,
    wifi_start_bytes=8000,
    wifi_join_bytes=6800,
)
_C3 = Memory(
    first_heap_bytes=64 * 1024,
    regions=((_RAM | _EXEC, 120_000, 35_000), (_RAM | _EXEC, 116_496, 116_000), (_RAM, 8000, 6556)),
    wifi_init_bytes=33_500,
    wifi_start_bytes=8000,
    wifi_join_bytes=6600,
)
MEMORIES = {"esp32": _ESP32, "esp32s2": _C3, "esp32s3": _C3, "esp32c3": _C3, "esp32c6": _C3}
