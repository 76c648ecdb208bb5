"""A light's state as JSON, for the state file and for looks."""

from ws28xx_board import effects, fields
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import FIELDS, PAINTED, SOLID, Light

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields


def to_record(light: Light) -> "Fields":
    record = dict(zip(FIELDS, light.snapshot()))
    record["rgb"] = list(light.rgb.to_bytes(3, "big"))
    record["kelvin"] = light.kelvin or None
    return record


def to_snapshot(record: object, looks: "Sequence[str]", path: "Path" = ()) -> "list[Any]":
    """Checks the record. What it leaves out is as on a new light."""
    schema = {field: SET_LIGHT.get(field, ()) for field in FIELDS}
    schema["brightness"] = (fields.whole, 1, 255)
    schema["look"] = (str,)
    schema["tuning_before_look"] = (_tuning,)
    schema["resumes"] = (fields.flag,)
    values = fields.read(record, schema, path=path)
    if values.get("effect") != PAINTED and not effects.exists(values.get("effect", "")):
        values["effect"] = SOLID
    if values.get("look") not in looks:
        values["look"] = ""
    return [values.get(field, getattr(Light, field)) for field in FIELDS]


def _tuning(value: object) -> "list[Any]":
    speed, intensity, palette = fields.items(value, 3, 3)
    return [
        fields.whole(speed, 0, 100),
        fields.whole(intensity, 0, 100),
        SET_LIGHT["palette"][0](palette),
    ]
