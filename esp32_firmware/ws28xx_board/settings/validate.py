"""The one validator, for the board, the command line and the simulator alike."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import chips, socs
from ws28xx_board.settings import ids, memory, schema

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields


def validate(
    raw: object, soc_id: str, previous: "Fields | None" = None, memory_bytes: "int | None" = None
) -> "tuple[Fields, list[str]]":
    """The settings in their stored form, and warnings. `raw` is left as it is.

    Ids carry over from `previous`. `memory_bytes` is the heap that the strips may take; where
    that is not known, a board that may be too small is a warning.
    """
    if isinstance(raw, dict) and type(raw.get("format")) is int and raw["format"] > schema.FORMAT:
        raise Refusal("These settings are from a newer firmware", ("format",))
    settings = fields.read(raw, schema.BOARD, subject="Settings: ")
    settings["format"] = schema.FORMAT
    if "wifi" in settings:
        settings["wifi"] = fields.read(
            settings["wifi"], schema.WIFI, ("ssid",), ("wifi",), "Wi-Fi: "
        )
    checker = _Checker(socs.SOCS[soc_id], memory_bytes)
    settings["strips"] = [
        checker.add(strip, index) for index, strip in enumerate(settings.get("strips", ()))
    ]
    ids.assign(settings, previous or {})
    return settings, checker.warnings


def _subject(kind: str, raw: object, index: int) -> str:
    try:
        return f"{kind} '{fields.name(fields.mapping(raw).get('name'))}': "
    except Refusal:
        return f"{kind} {index + 1}: "


class _Checker:
    """Takes strips one by one, and holds each against the board and those before it."""

    def __init__(self, soc: socs.Soc, memory_bytes: "int | None") -> None:
        self.warnings: list[str] = []
        self._soc = soc
        self._memory_bytes = memory_bytes
        self._strips: list[Fields] = []
        self._subject = ""
        self._path: Path = ()

    def add(self, raw: object, index: int) -> "Fields":
        self._subject = _subject("Strip", raw, index)
        self._path = ("strips", index)
        required = ("name", "pin", "chip", "pixels")
        strip = fields.read(raw, schema.STRIP, required, self._path, self._subject)
        if "relay" in strip:
            strip["relay"] = fields.read(
                strip["relay"],
                schema.RELAY,
                ("pin",),
                self._path + ("relay",),
                self._subject + "relay: ",
            )
        self._check_chip(strip)
        self._check_layout(strip)
        full = schema.with_defaults(strip)
        self._check_names(full)
        self._check_wiring(full)
        self._check_current(full)
        self._strips.append(full)
        self._check_resources(full)
        return strip

    def _refusal(self, reason: str, *keys: "str | int") -> Refusal:
        return Refusal(self._subject + reason, self._path + keys)

    def _check_chip(self, strip: "Fields") -> None:
        chip = chips.CHIPS[strip["chip"]]
        if "color_order" in strip:
            strip["color_order"] = strip["color_order"].lower()
            if sorted(strip["color_order"]) != sorted(chip.order):
                reason = f"color_order of a {chip.name} must arrange the letters {chip.order}"
                raise self._refusal(reason, "color_order")
        for key in ("gain", "gain_word", "gain_check_bit"):
            if key in strip and not chip.traits & (chips.GAIN_WORD | chips.OPTIONAL_GAIN_WORD):
                raise self._refusal(f"{key} is for a WS2913, not a {chip.name}", key)
        if "gain" in strip and schema.with_defaults(strip)["gain_word"] == "none":
            self.warnings.append(self._subject + "gain does nothing, as no gain word is sent")
        if not any(strip.get("white_balance", (1,))):
            raise self._refusal("white_balance would leave the strip dark", "white_balance")

    def _check_layout(self, strip: "Fields") -> None:
        pixels = strip["pixels"]
        length = pixels - strip.get("skip", 0)
        if length < 1:
            raise self._refusal(f"skip leaves none of its {pixels} pixels", "skip")
        for dead in strip.get("dead_pixels", ()):
            if dead >= pixels:
                reason = f"dead pixel {dead} is past the end; the pixels are 0 to {pixels - 1}"
                raise self._refusal(reason, "dead_pixels")
        segments: list[Fields] = []
        for index, raw in enumerate(strip.get("segments", ())):
            path = self._path + ("segments", index)
            subject = self._subject + _subject("segment", raw, index)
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
        if "segments" in strip:
            strip["segments"] = segments

    def _check_names(self, strip: "Fields") -> None:
        names = [strip["name"].lower()]
        elsewhere = []
        for other in self._strips:
            if other["name"].lower() == names[0]:
                raise self._refusal("another strip has that name", "name")
            elsewhere.append(other["name"].lower())
            elsewhere.extend(segment["name"].lower() for segment in other["segments"])
        for index, segment in enumerate(strip["segments"]):
            if segment["name"].lower() in names:
                reason = f"the name '{segment['name']}' is used twice"
                raise self._refusal(reason, "segments", index, "name")
            names.append(segment["name"].lower())
        for name in names:
            if name in elsewhere:
                self.warnings.append(f"{self._subject}another strip has a light named '{name}'")

    def _check_wiring(self, strip: "Fields") -> None:
        pin, relay = strip["pin"], strip["relay"]
        self._check_pin(pin, "pin")
        if relay:
            self._check_pin(relay["pin"], "relay", "pin")
            if relay["pin"] == pin:
                raise self._refusal(f"GPIO{pin} is already its data pin", "relay", "pin")
        for other in self._strips:
            owner = f"'{other['name']}'"
            other_relay_pin = other["relay"]["pin"] if other["relay"] else None
            if pin in (other["pin"], other_relay_pin):
                raise self._refusal(f"GPIO{pin} is already used by {owner}", "pin")
            if not relay:
                continue
            if relay["pin"] == other["pin"]:
                reason = f"GPIO{relay['pin']} is already the data pin of {owner}"
                raise self._refusal(reason, "relay", "pin")
            if relay["pin"] == other_relay_pin and relay["inverted"] != other["relay"]["inverted"]:
                reason = f"it shares its relay with {owner}, so inverted must be the same"
                raise self._refusal(reason, "relay", "inverted")

    def _check_pin(self, pin: int, *keys: str) -> None:
        soc = self._soc
        if pin in socs.pins(soc.flash):
            raise self._refusal(f"GPIO{pin} is wired to the flash chip", *keys)
        if pin in socs.pins(soc.input_only):
            raise self._refusal(f"GPIO{pin} is input-only", *keys)
        if pin in socs.pins(soc.usb):
            raise self._refusal(f"GPIO{pin} is the USB port", *keys)
        if pin not in socs.pins(soc.outputs):
            raise self._refusal(f"an {soc.name} has no GPIO{pin}", *keys)
        if pin in socs.pins(soc.risky):
            self.warnings.append(
                f"{self._subject}GPIO{pin} has another job on some {soc.name} boards "
                "(boot mode, serial, USB or PSRAM); if it misbehaves, use another pin"
            )

    def _check_current(self, strip: "Fields") -> None:
        idle_ma = strip["idle_ma"] * strip["pixels"]
        if strip["max_current_ma"] is not None and strip["max_current_ma"] < idle_ma - 0.001:
            reason = f"max_current_ma is below the {idle_ma:.1f} mA that its pixels draw when dark"
            raise self._refusal(reason, "max_current_ma")

    def _check_resources(self, strip: "Fields") -> None:
        on_pulses = [other for other in self._strips if other["route"] == "pulses"]
        # One channel stays free, or machine.bitstream would bit-bang.
        if len(on_pulses) >= self._soc.channels:
            most = self._soc.channels - 1
            reason = f"an {self._soc.name} has RMT channels for only {most} on the pulses route"
            raise self._refusal(reason, "route")
        for_pixels = sum(memory.strip_bytes(other) for other in self._strips)
        needed = for_pixels + memory.pulses_bytes(on_pulses)
        subject = f"{self._subject}with its {strip['pixels']} pixels the strips need"
        if self._memory_bytes is None:
            if needed > memory.TYPICAL_BYTES:
                self.warnings.append(f"{subject} {needed // 1000} KB of memory, which may not fit")
        elif needed > self._memory_bytes:
            free_kb = max(0, self._memory_bytes) // 1000
            raise Refusal(
                f"{subject} {needed // 1000 + 1} KB of memory, and the board has {free_kb} KB",
                self._path + ("pixels" if for_pixels > self._memory_bytes else "route",),
                "no_memory",
            )
