"""Reads the settings of buttons, switches and sensors, and holds them against the strips."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import socs
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields, Schema

KINDS = ("button", "switch", "two_way_switch", "motion")
_DAY_S = 86_400


def _id_or_name(value: object) -> "int | str":
    return fields.whole(value, 1, fields.MAX_ID) if type(value) is int else checks.name(value)


def read(raws: "list[object]") -> "list[Fields]":
    schema: Schema = {
        "id": (fields.whole, 1, fields.MAX_ID),
        "name": (checks.name,),
        "pin": (checks.pin,),
        "kind": (checks.choice, KINDS),
        "light": (_id_or_name,),
        "inverted": (fields.flag,),
        "timeout_s": (fields.whole, 1, _DAY_S),
        "on_off": (checks.choice, checks.ON_OFF),
    }
    inputs: list[Fields] = []
    for index, raw in enumerate(raws):
        subject = f"Input {index + 1}: "
        new = fields.read(raw, schema, ("name", "pin", "kind"), ("inputs", index), subject)
        if "timeout_s" in new and new["kind"] != "motion":
            raise _refusal(new, index, "timeout_s", "timeout_s is for a motion sensor")
        if any(other["name"].lower() == new["name"].lower() for other in inputs):
            raise _refusal(new, index, "name", "another input has that name")
        inputs.append(new)
    return inputs


def _refusal(each: "Fields", index: int, key: str, reason: str) -> Refusal:
    return Refusal(f"Input '{each['name']}': {reason}", ("inputs", index, key))


def tie_to_lights(settings: "Fields", next_id: int) -> None:
    """Put ids in place of names. An input whose light has been removed is left without one."""
    lights = [it for strip in settings["strips"] for it in [strip] + strip.get("segments", [])]
    for index, each in enumerate(settings["inputs"]):
        wanted = each.pop("light", None)
        if isinstance(wanted, str):
            found = [it["id"] for it in lights if it["name"].lower() == wanted.lower()]
        else:
            found = [it["id"] for it in lights if it["id"] == wanted]
        if len(found) == 1:
            each["light"] = found[0]
        elif found:
            raise _refusal(each, index, "light", f"several lights are named '{wanted}'")
        elif isinstance(wanted, str) or (wanted and wanted >= next_id):
            raise _refusal(each, index, "light", f"there is no light {fields.shown(wanted)}")


def check_pins(settings: "Fields", soc_id: str) -> "list[str]":
    """Gives warnings, or refuses."""
    soc = socs.SOCS[soc_id]
    owners = {}
    for strip in settings["strips"]:
        owners[strip["pin"]] = owners[strip.get("relay", strip)["pin"]] = strip["name"]
    warnings = []
    for index, each in enumerate(settings["inputs"]):
        pin = each["pin"]
        reason = remark = ""
        if pin in owners:
            reason = f"GPIO{pin} is already used by '{owners[pin]}'"
        elif pin in socs.pins(soc.flash):
            reason = f"GPIO{pin} is wired to the flash chip"
        elif pin in socs.pins(soc.usb):
            reason = f"GPIO{pin} is the USB port"
        elif pin in socs.pins(soc.input_only):
            if soc_id == "esp32" and each["kind"] != "motion":
                remark = "has no resistor of its own to hold it while open; add one of 10 kilohms"
        elif pin not in socs.pins(soc.outputs):
            reason = f"an {soc.name} has no GPIO{pin}"
        elif pin in socs.pins(soc.risky):
            remark = f"has another job on some {soc.name} boards, and may keep one from starting"
        if reason:
            raise _refusal(each, index, "pin", reason)
        if remark:
            warnings.append(f"Input '{each['name']}': GPIO{pin} {remark}")
        owners[pin] = each["name"]
    return warnings
