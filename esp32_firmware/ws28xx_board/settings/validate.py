"""The one validator, for the board, the command line and the simulator alike."""

from ws28xx_board.errors import Refusal
from ws28xx_board.settings import conflicts, ids, reading, schema
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields


def validate(
    raw: object, soc_id: str, previous: "Fields | None" = None, memory_bytes: "int | None" = None
) -> "tuple[Fields, list[str]]":
    """The settings in their stored form, and warnings. `raw` is left as it is.

    Ids carry over from `previous`. `memory_bytes` is the heap that the strips may take; where
    that is not known, a board that may be too small is a warning.
    """
    settings = reading.read(raw)
    strips = schema.full_strips(settings)
    warnings = conflicts.check(settings, strips, soc_id)
    try:
        budget.check(
            settings, strips, budget.TYPICAL_BYTES if memory_bytes is None else memory_bytes
        )
    except Refusal as refusal:
        if memory_bytes is not None:
            raise
        warnings.append("On a plain ESP32 without PSRAM, this may not fit. " + refusal.message)
    ids.assign(settings, previous or {})
    return settings, warnings
