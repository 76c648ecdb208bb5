"""Lasting ids, which keep a light's entities and state through a change of settings."""

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import MAX_ID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields


def assign(settings: "Fields", previous: "Fields") -> None:
    """Give every strip, segment and input an id. None is ever given out again."""
    lights: list[tuple[Fields, Path]] = []
    for index, strip in enumerate(settings["strips"]):
        lights.append((strip, ("strips", index)))
        for position, segment in enumerate(strip.get("segments", ())):
            lights.append((segment, ("strips", index, "segments", position)))
    for index, each in enumerate(settings.get("inputs", ())):
        lights.append((each, ("inputs", index)))

    taken: set[int] = set()
    for light, path in lights:
        if "id" in light:
            if light["id"] in taken:
                raise Refusal(f"'{light['name']}' has another light's id", path + ("id",))
            taken.add(light["id"])

    old_strips = previous.get("strips", [])
    _inherit(settings["strips"], old_strips, "pin", taken)
    for strip in settings["strips"]:
        for old in old_strips:
            if old["id"] == strip.get("id"):
                _inherit(strip.get("segments", []), old.get("segments", []), "start", taken)
    _inherit(settings.get("inputs", []), previous.get("inputs", []), "pin", taken)

    next_id = max(settings.get("next_id", 1), previous.get("next_id", 1), max(taken or [0]) + 1)
    for light, _ in lights:
        if "id" not in light:
            light["id"] = next_id
            next_id += 1
    if next_id > MAX_ID:
        raise Refusal(f"Ids must stay below {MAX_ID}", ("strips",))
    settings["next_id"] = next_id
    if "inputs" in settings:
        from ws28xx_board.settings import inputs

        inputs.tie_to_lights(settings, next_id)


def _inherit(new: "list[Fields]", old: "list[Fields]", place_key: str, taken: "set[int]") -> None:
    """A file that people wrote has no ids: know a light by its name, or else by its place."""
    for key in ("name", place_key):
        for light in new:
            for earlier in old:
                if "id" not in light and earlier["id"] not in taken and earlier[key] == light[key]:
                    light["id"] = earlier["id"]
                    taken.add(light["id"])
