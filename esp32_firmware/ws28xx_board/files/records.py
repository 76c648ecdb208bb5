"""A light's state as JSON, for the state file and for looks."""

from ws28xx_board import effects, fields
from ws28xx_board.light.color import WHITE, plain_rgb
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import DEFAULT_PALETTE, PAINTED, SOLID, Light

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Snapshot

# In the order of a snapshot.
# fmt: off
_KEYS = (
    "on", "brightness", "rgb", "kelvin", "effect", "speed", "intensity", "palette",
    "look", "tuning_before_look", "resumes",
)
# fmt: on


def to_record(snapshot: "Snapshot") -> "Fields":
    record = dict(zip(_KEYS, snapshot))
    if record["rgb"] > WHITE:
        from ws28xx_board.light import rgbw

        record["rgbw"] = rgbw.channels(record["rgb"])
    record["rgb"] = list(plain_rgb(record["rgb"], 0).to_bytes(3, "big"))
    record["kelvin"] = record["kelvin"] or None
    return record


def to_snapshot(record: object, looks: "Sequence[str]", path: "Path" = ()) -> "Snapshot":
    """Checks the record. What it leaves out is as on a new light."""
    schema = {field: SET_LIGHT.get(field, ()) for field in _KEYS + ("rgbw",)}
    schema["brightness"] = (fields.whole, 1, 255)
    schema["look"] = (str,)
    schema["palette"] = (_palette,)
    schema["tuning_before_look"] = (_tuning,)
    schema["resumes"] = (fields.flag,)
    values = fields.read(record, schema, path=path)
    if values.get("effect", SOLID) not in (SOLID, PAINTED) and not effects.exists(values["effect"]):
        values["effect"] = SOLID
    if "rgbw" in values:
        values["rgb"] = values["rgbw"]
    if values.get("look") not in looks:
        values["look"] = ""
    return tuple(values.get(key, usual) for key, usual in zip(_KEYS, Light(0).snapshot()))


def _tuning(value: object) -> "tuple[int, int, str]":
    speed, intensity, palette = fields.items(value, 3, 3)
    return (
        fields.whole(speed, 0, 100),
        fields.whole(intensity, 0, 100),
        _palette(palette),
    )


def _palette(value: object) -> str:
    """One that has been deleted must not cost the rest of the record."""
    from ws28xx_board.effects import palettes

    return (
        DEFAULT_PALETTE
        if isinstance(value, str) and not palettes.exists(value)
        else palettes.known(value)
    )
