"""Names and numbers that the board's protocol fixes."""

import logging
from enum import IntEnum
from typing import Any, Final

type Json = dict[str, Any]

DOMAIN: Final = "ws28xx"
LOGGER: Final = logging.getLogger(__package__)

DEFAULT_PORT: Final = 6053
PROJECT_NAME: Final = "ws28xx.board"
HOSTNAME_PREFIX: Final = "ws28xx-"
PROTOCOL: Final = 1
# That of the first release. Its boards must work until they are updated, and can be.
OLDEST_PROTOCOL: Final = 1

# Marks the unique ids of lights that their board has lost, which wait to be restored.
SET_ASIDE: Final = "_lost"

MIN_KELVIN: Final = 2000
MAX_KELVIN: Final = 6500
BOARD_EFFECT_NONE: Final = "None"

REVISION_KEY: Final = 1
STREAMING_KEY: Final = 2
KEYS_PER_LIGHT: Final = 8


class LightPart(IntEnum):
    """What a light's API entities add to its first key."""

    LIGHT = 0
    SPEED = 1
    INTENSITY = 2
    PALETTE = 3
    DETAILS = 4

    def key(self, light_id: int) -> int:
        """Return the API key of this part of a light."""
        return light_id * KEYS_PER_LIGHT + self
