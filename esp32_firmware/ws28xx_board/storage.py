"""Flash access that survives a power cut and stays clear of frames."""

import os

from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ws28xx_board.output.pulses import Pulses

_UNFINISHED = "unfinished.tmp"

background_routes: "list[Pulses]" = []


def quiet() -> None:
    """Wait until no frame is on the wire: using the flash stalls RMT's refill interrupt."""
    for route in background_routes:
        route.wait()


def write(name: str, *chunks: "Any") -> None:
    write_all(name, chunks)


def write_all(name: str, chunks: "Iterable[Any]") -> None:
    """Replace a file. A power cut leaves the old one or the new one, whole."""
    quiet()
    try:
        with open(_UNFINISHED, "wb") as file:
            for chunk in chunks:
                file.write(chunk)
        os.rename(_UNFINISHED, name)
    except OSError as error:
        remove(_UNFINISHED)
        cause = "the flash is full" if error.errno == 28 else f"flash error {error.errno}"
        raise Refusal(f"Could not save {name}: {cause}", code="storage") from None


def remove(name: str) -> bool:
    quiet()
    try:
        os.remove(name)
    except OSError:
        return False
    return True
