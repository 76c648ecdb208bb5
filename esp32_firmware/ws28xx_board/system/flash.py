"""Keeps work that would spoil a frame apart from the frames that RMT sends in the background."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# Each waits for one route's frame to end.
waits: "list[Callable[[], None]]" = []


def quiet() -> None:
    """Using the flash, or walking ESP-IDF's heap, holds up the interrupt that refills RMT."""
    for wait in waits:
        wait()
