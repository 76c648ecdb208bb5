"""Chooses each strip's RMT route from the channels and the memory that there are."""

from ws28xx_board.hardware.socs import SOCS
from ws28xx_board.settings import memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields

# On an ESP32 the heap grows out of the memory that sockets need, so free memory alone is no guide.
_MOST_FOR_PULSES_BYTES = 40_000
_MARGIN_BYTES = 4000


def choose(strips: "list[Fields]", soc_id: str, memory_bytes: int) -> "list[int]":
    """Each strip's symbols of RMT memory on the pulses route, or 0 for the bitstream route.

    `strips` have their defaults, and may take `memory_bytes` in all.
    """
    soc = SOCS[soc_id]
    channels = soc.channels - 1  # with none left, machine.bitstream would bit-bang
    spare_bytes = memory_bytes - sum(map(memory.strip_bytes, strips))
    allowed_bytes = min(_MOST_FOR_PULSES_BYTES, spare_bytes - _MARGIN_BYTES)
    chosen = [strip for strip in strips if strip["route"] == "pulses"]
    for strip in strips:
        if strip["route"] == "auto" and len(chosen) < channels:
            chosen.append(strip)
            if memory.pulses_bytes(chosen) > allowed_bytes:
                chosen.pop()
    # A larger share of RMT's memory gives its refill interrupt more time.
    symbols = soc.block_symbols * (channels // max(1, len(chosen)))
    return [symbols if strip in chosen else 0 for strip in strips]
