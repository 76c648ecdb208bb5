"""The simulated chip: its pins and RMT memory. `boot` fills in the figures."""

machine = ""
mac = b""
reset_cause = 0
rtc_memory = b""
pins = b""
pulled_up_pins = b""
first_input_only_pin = 0
tx_channels = 0
rmt_blocks = 0
block_symbols = 0
bitstream_tick_ns = 0
spi_hosts = 0
spi_may_idle_high = False

bitstream_uses_rmt = True
_taken_blocks = 0


def claim_channel(symbols: int) -> int:
    """Take a channel with its neighbours' memory as ESP-IDF does. Give their mask, or 0."""
    global _taken_blocks
    blocks = (symbols + block_symbols - 1) // block_symbols
    for channel in range(min(tx_channels, rmt_blocks - blocks + 1)):
        mask = ((1 << blocks) - 1) << channel
        if not _taken_blocks & mask:
            _taken_blocks |= mask
            return mask
    return 0


def release_channel(mask: int) -> None:
    global _taken_blocks
    _taken_blocks &= ~mask
