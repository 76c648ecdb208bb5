"""The keys of the settings, their ranges and their defaults."""

from binascii import a2b_base64

from ws28xx_board.errors import Refusal
from ws28xx_board.fields import MAX_ID, MAX_PIXELS, flag, items, number, whole
from ws28xx_board.hardware import chips
from ws28xx_board.settings.checks import (
    MAX_INPUTS,
    MAX_SEGMENTS,
    MAX_STRIPS,
    ON_OFF,
    choice,
    mapping,
    name,
    pin,
    text,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields, Schema

FORMAT = 1
MAX_DEAD_PIXELS = 256
USUAL_GAMMA = 2.2


def _power_on(value: object) -> str:
    # YAML reads a bare on or off as a boolean.
    if isinstance(value, bool):
        return "on" if value else "off"
    return choice(value, ("restore", "on", "off"))


def _api_key(value: object) -> str:
    key = text(value, 64).strip()
    try:
        if len(key) == 44 and len(a2b_base64(key)) == 32:
            return key
    except ValueError:
        pass
    raise Refusal("must be 32 bytes in base64, which is 44 characters")


def _ssid(value: object) -> str:
    ssid = text(value, 32)
    if not 1 <= len(ssid.encode()) <= 32:
        raise Refusal("must be 1 to 32 bytes long")
    return ssid


BOARD: "Schema" = {
    "format": (whole, 1, MAX_ID),
    "next_id": (whole, 1, MAX_ID),
    "name": (name,),
    "wifi": (mapping,),
    "api_key": (_api_key,),
    "ddp": (flag,),
    "in_step": (flag,),
    "max_current_ma": (whole, 0, 1_000_000),
    "palettes": (mapping,),
    "inputs": (items, 0, MAX_INPUTS),
    "strips": (items, 0, MAX_STRIPS),
}

WIFI: "Schema" = {"ssid": (_ssid,), "password": (text, 64)}

STRIP: "Schema" = {
    "id": (whole, 1, MAX_ID),
    "name": (name,),
    "pin": (pin,),
    "chip": (choice, sorted(chips.CHIPS)),
    "pixels": (whole, 1, MAX_PIXELS),
    "color_order": (name,),
    "gamma": (number, 1, 3),
    "white_balance": (items, 3, 3, number, 0, 1),
    "white_kelvin": (items, 2, 2, whole, 2000, 6500),
    "reverse": (flag,),
    "skip": (whole, 0, MAX_PIXELS),
    "group": (whole, 1, MAX_PIXELS),
    "mirror": (flag,),
    "dead_pixels": (items, 0, MAX_DEAD_PIXELS, whole, 0, MAX_PIXELS),
    "max_current_ma": (whole, 0, 1_000_000),
    "voltage": (number, 3, 48),
    "channel_ma": (number, 0.1, 100),
    "idle_ma": (number, 0, 20),
    "current_model": (choice, ("sum", "series")),
    "gain": (items, 3, 3, whole, 0, 31),
    "gain_word": (choice, ("first", "each_pixel", "last", "none")),
    "gain_check_bit": (whole, 0, 1),
    "relay": (mapping,),
    "power_on": (_power_on,),
    "transition_ms": (whole, 0, 60_000),
    "proportional_dimming": (flag,),
    "on_off": (choice, ON_OFF),
    "step_by_step": (flag,),
    "route": (choice, ("auto", "pulses", "bitstream", "spi")),
    "ddp": (flag,),
    "segments": (items, 0, MAX_SEGMENTS),
}

RELAY: "Schema" = {"pin": (pin,), "settle_ms": (whole, 0, 10_000), "inverted": (flag,)}

SEGMENT: "Schema" = {
    "id": (whole, 1, MAX_ID),
    "name": (name,),
    "start": (whole, 0, MAX_PIXELS),
    "length": (whole, 1, MAX_PIXELS),
    "reverse": (flag,),
    "ddp": (flag,),
}


def full_strips(settings: "Fields") -> "list[Fields]":
    return [with_defaults(strip) for strip in settings["strips"]]


def with_defaults(strip: "Fields") -> "Fields":
    """A valid strip with every key present, and the figures that follow from them."""
    chip = chips.by_id(strip["chip"])
    full: Fields = {
        "timing_ns": chip.timing_ns,
        "reset_us": chip.reset_us,
        "bits": chip.bits,
        "color_order": chip.order,
        "gamma": 1 if chip.traits & chips.OWN_GAMMA else USUAL_GAMMA,
        "white_balance": (1, 1, 1),
        "reverse": False,
        "skip": 0,
        "group": 1,
        "mirror": False,
        "white_kelvin": (2700, 6500),
        "dead_pixels": (),
        "max_current_ma": None,
        "voltage": chip.voltage,
        "channel_ma": chip.channel_ma,
        "idle_ma": chip.idle_ma,
        "current_model": "series" if chip.traits & chips.SERIES_DIES else "sum",
        "gain": (31, 31, 31),
        "gain_word": "first" if chip.traits & chips.GAIN_WORD else "none",
        "gain_check_bit": 1,
        "relay": None,
        "power_on": "restore",
        "transition_ms": 250,
        "proportional_dimming": False,
        "on_off": "fade",
        "step_by_step": False,
        "route": "auto",
        "ddp": True,
        "segments": (),
    }
    full.update(strip)
    if full["relay"]:
        full["relay"] = {"settle_ms": 300, "inverted": False}
        full["relay"].update(strip["relay"])
    each = full["group"] * (2 if full["mirror"] else 1)
    full["positions"] = (full["pixels"] - full["skip"] + each - 1) // each
    full["picture_pixels"] = full["positions"] if each > 1 else full["pixels"]
    gain_words = {"none": 0, "each_pixel": full["pixels"]}.get(full["gain_word"], 1)
    full["wire_bytes"] = full["pixels"] * len(full["color_order"]) * chip.bits // 8 + 2 * gain_words
    if full["gain_word"] == "none":
        full["rgb_ma"] = [full["channel_ma"]] * 3
    else:
        at_full_gain_ma = strip.get("channel_ma", chips.GAIN_CENTI_MA[31] / 100)
        full["rgb_ma"] = [
            at_full_gain_ma * chips.GAIN_CENTI_MA[gain] / chips.GAIN_CENTI_MA[31]
            for gain in full["gain"]
        ]
    return full
