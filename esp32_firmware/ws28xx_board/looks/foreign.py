"""Checks a look that comes from outside, before it is stored."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.files.records import to_snapshot
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields, Schema


def checked(raw: object) -> "Fields":
    schema: Schema = {
        "format": (fields.whole, 1, 1),
        "name": (checks.name,),
        "light": SET_LIGHT["light"],
        "state": (checks.mapping,),
        "segments": (checks.mapping,),
        "pixels": (fields.whole, 0, fields.MAX_PIXELS),
    }
    look = fields.read(raw, schema, tuple(schema), ("look",), "Look: ")
    if len(look["segments"]) > checks.MAX_SEGMENTS:
        raise Refusal("That look has too many segments", ("look", "segments"), "too_large")
    to_snapshot(look["state"], (), ("look", "state"))
    for id, record in look["segments"].items():
        fields.read({"light": id}, SET_LIGHT, (), ("look", "segments"), "Look: segment ")
        to_snapshot(record, (), ("look", "segments", id))
    return look
