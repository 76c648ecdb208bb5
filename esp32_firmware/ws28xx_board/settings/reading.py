"""Reads settings into their stored form, and checks each strip by itself."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import chips
from ws28xx_board.settings import checks, schema

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields


def read(raw: object) -> "Fields":
    if isinstance(raw, dict) and type(raw.get("format")) is int and raw["format"] > schema.FORMAT:
        raise Refusal("These settings are from a newer firmware", ("format",))
    settings = fields.read(raw, schema.BOARD, subject="Settings: ")
    settings["format"] = schema.FORMAT
    if "wifi" in settings:
        wifi = fields.read(settings["wifi"], schema.WIFI, ("ssid",), ("wifi",), "Wi-Fi: ")
        settings["wifi"] = wifi
    own_palettes = settings.pop("palettes", None)
    if own_palettes:
        from ws28xx_board.settings import palettes

        settings["palettes"] = palettes.read_own(own_palettes)
    raw_inputs = settings.pop("inputs", None)
    if raw_inputs:
        from ws28xx_board.settings import inputs

        settings["inputs"] = inputs.read(raw_inputs)
    settings["strips"] = [
        _read_strip(strip, ("strips", index), _subject("Strip", strip, index))
        for index, strip in enumerate(settings.get("strips", ()))
    ]
    return settings


def _subject(kind: str, raw: object, index: int) -> str:
    try:
        return f"{kind} '{checks.name(checks.mapping(raw).get('name'))}': "
    except Refusal:
        return f"{kind} {index + 1}: "


def _read_strip(raw: object, path: "Path", subject: str) -> "Fields":
    strip = fields.read(raw, schema.STRIP, ("name", "pin", "chip", "pixels"), path, subject)
    if "color_order" in strip:
        strip["color_order"] = strip["color_order"].lower()
    if "relay" in strip:
        strip["relay"] = fields.read(
            strip["relay"], schema.RELAY, ("pin",), path + ("relay",), subject + "relay: "
        )
    key, reason = _fault(strip)
    if key:
        raise Refusal(f"{subject}{key} {reason}", path + (key,))
    if "segments" in strip:
        length = schema.with_defaults(strip)["positions"]
        strip["segments"] = _read_segments(strip["segments"], length, path, subject)
    return strip


def _fault(strip: "Fields") -> "tuple[str, str]":
    """The key whose value does not go with the others, and why."""
    chip = chips.by_id(strip["chip"])
    full = schema.with_defaults(strip)
    pixels = strip["pixels"]
    if sorted(full["color_order"]) != sorted(chip.order):
        return "color_order", f"of a {chip.name} must arrange the letters {chip.order}"
    for key in ("gain_word", "gain_check_bit"):
        if key in strip and not chip.traits & (chips.GAIN_WORD | chips.OPTIONAL_GAIN_WORD):
            return key, f"is for a WS2913, not a {chip.name}"
    if not any(full["white_balance"]):
        return "white_balance", "would leave the strip dark"
    if full["skip"] >= pixels:
        return "skip", f"leaves none of its {pixels} pixels"
    if full["group"] > pixels - full["skip"]:
        return "group", f"is more than its {pixels - full['skip']} pixels"
    if "white_kelvin" in strip and "c" not in chip.order:
        return "white_kelvin", f"is for a chip with two whites, not a {chip.name}"
    if full["white_kelvin"][0] >= full["white_kelvin"][1]:
        return "white_kelvin", "must give the warm white first, and then a cooler one"
    for dead in full["dead_pixels"]:
        if dead >= pixels:
            return "dead_pixels", f"has {dead}, but the pixels are 0 to {pixels - 1}"
    idle_ma = full["idle_ma"] * pixels
    if "max_current_ma" in strip and strip["max_current_ma"] < idle_ma - 0.001:
        return "max_current_ma", f"is below the {idle_ma:.1f} mA that its pixels draw when dark"
    return "", ""


def _read_segments(
    raws: "list[object]", length: int, strip_path: "Path", strip_subject: str
) -> "list[Fields]":
    segments: list[Fields] = []
    for index, raw in enumerate(raws):
        path = strip_path + ("segments", index)
        subject = strip_subject + _subject("segment", raw, index)
        segment = fields.read(raw, schema.SEGMENT, ("name", "start", "length"), path, subject)
        start = segment["start"]
        end = start + segment["length"]
        if end > length:
            reason = f"it ends at {end - 1}, but the last position is {length - 1}"
            raise Refusal(subject + reason, path + ("length" if start < length else "start",))
        for other in segments:
            if start < other["start"] + other["length"] and other["start"] < end:
                key = "start" if start >= other["start"] else "length"
                raise Refusal(f"{subject}it overlaps '{other['name']}'", path + (key,))
        segments.append(segment)
    return segments
