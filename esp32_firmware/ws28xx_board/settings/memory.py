"""What strips cost in heap. The figures are those of a 32-bit MicroPython, rounded up."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.driver import Driver
    from ws28xx_board.fields import Fields

# What an ESP32 with about 100 KB of heap is estimated to have left for its strips.
TYPICAL_BYTES = 24_000

# Kept free for the code that changes the settings, and between changes for cross-fades.
_RESERVE_BYTES = 12_000
# Without PSRAM, gc.mem_free() also counts the memory that Wi-Fi and sockets live on.
_INTERNAL_RAM_BYTES = 300_000
_MOST_INTERNAL_BYTES = 48_000

_STRIP_BYTES = 2200
_SEGMENT_BYTES = 600


def for_strips(free_bytes: int, running: "list[Fields]", drivers: "list[Driver]") -> int:
    """What strips may take in place of the running ones."""
    held = in_pulses = pulses_bytes(
        [it for it, driver in zip(running, drivers) if driver.route.name == "pulses"]
    )
    for strip, driver in zip(running, drivers):
        held += strip_bytes(strip) - (0 if driver.strip.paint else 3 * strip["pixels"])
    available = free_bytes + held - _RESERVE_BYTES
    if free_bytes + held < _INTERNAL_RAM_BYTES:
        available = min(available, _MOST_INTERNAL_BYTES)
    # What is running has proved to fit, however little is free at this moment.
    return max(available, sum(map(strip_bytes, running)) + in_pulses)


def strip_bytes(strip: "Fields") -> int:
    """`strip` has its defaults. Its paint counts, whether it has any yet or not."""
    pixel_bytes = 11 if strip["segments"] else 7  # the picture, the paint and maybe the scratch
    return int(
        _STRIP_BYTES
        + _SEGMENT_BYTES * len(strip["segments"])
        + pixel_bytes * strip["pixels"]
        + strip["wire_bytes"]
    )


def pulses_bytes(strips: "list[Fields]") -> int:
    """The further cost of the pulses route. Strips of one length share their list of pulses."""
    lengths = [strip["wire_bytes"] for strip in strips]
    return 32 * sum(lengths) + 64 * sum(set(lengths))
