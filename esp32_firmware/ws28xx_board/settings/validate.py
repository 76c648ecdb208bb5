"""The one validator, for the board, the command line and the simulator alike."""

from ws28xx_board.settings import conflicts, ids, reading, schema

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
    warnings = conflicts.check(schema.full_strips(settings), soc_id, memory_bytes)
    ids.assign(settings, previous or {})
    return settings, warnings
