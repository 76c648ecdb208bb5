"""The chips that can be simulated, from MicroPython's machine_pin.h and ESP-IDF's soc_caps.h.

Like the datasheets, this is not the firmware's table, so that a mistake there shows.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Soc:
    machine: str
    pins: list[int]
    """All that `machine.Pin` accepts in the official image, some flash pins among them."""
    pulled_up_pins: list[int]
    """Those that start with their pull-up on. Not checked against a chip."""
    tx_channels: int
    rmt_blocks: int
    block_symbols: int
    first_input_only_pin: int = 49
    bitstream_tick_ns: int = 25
    """Two periods of the APB clock."""
    spi_hosts: int = 2
    spi_may_idle_high: bool = False
    """After a transaction whose last byte is not zero."""


SOCS = {
    "esp32": Soc(
        "Generic ESP32 module with ESP32",
        [*range(24), 25, 26, 27, *range(32, 40)],
        [0, 1, 3, 5, 14, 15],
        *(8, 8, 64, 34),
        spi_may_idle_high=True,
    ),
    "esp32s2": Soc(
        "Generic ESP32S2 module with ESP32-S2",
        [*range(22), *range(33, 47)],
        [0, 43, 44],
        *(4, 4, 64, 46),
    ),
    "esp32s3": Soc(
        "Generic ESP32S3 module with ESP32-S3", [*range(22), *range(33, 49)], [0, 43, 44], 4, 8, 48
    ),
    "esp32c3": Soc(
        "ESP32C3 module with ESP32-C3", [*range(14), 20, 21], [9, 20, 21], 2, 4, 48, spi_hosts=1
    ),
    "esp32c6": Soc(
        "ESP32C6 module with ESP32-C6",
        [*range(12), *range(14, 24)],
        [9, *range(16, 24)],
        *(2, 4, 48),
        bitstream_tick_ns=50,
        spi_hosts=1,
    ),
}
