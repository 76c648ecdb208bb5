"""Holds strips against each other, and against the board's pins and channels."""

from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import socs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.errors import Path
    from ws28xx_board.fields import Fields

_MOST_SPI_BYTES = 1022  # A transaction has 4092 bytes: four for each of these, and a word of zeros.


_MOST_UNLIMITED_MA = 3000  # More takes a supply and wires that were chosen for it.


def check(settings: "Fields", strips: "list[Fields]", soc_id: str) -> "list[str]":
    """Gives warnings, or refuses. `strips` have their defaults."""
    checker = _Checker(socs.SOCS[soc_id])
    for strip in strips:
        checker.add(strip)
    warnings = checker.warnings + _check_currents(strips, settings.get("max_current_ma"))
    if "inputs" in settings:
        from ws28xx_board.settings import inputs

        return warnings + inputs.check_pins(settings, soc_id)
    return warnings


def _check_currents(strips: "list[Fields]", board_limit_ma: "int | None") -> "list[str]":
    if board_limit_ma is None:
        return [
            f"Strip '{strip['name']}': it can draw {worst_case_ma(strip) / 1000:.1f} A and has no "
            "current limit; set one unless its supply and wires can carry that"
            for strip in strips
            if strip["max_current_ma"] is None and worst_case_ma(strip) > _MOST_UNLIMITED_MA
        ]
    idle_ma = sum(strip["idle_ma"] * strip["pixels"] for strip in strips)
    if board_limit_ma < idle_ma - 0.001:
        reason = f"is below the {idle_ma:.1f} mA that all strips draw when dark"
        raise Refusal("Settings: max_current_ma " + reason, ("max_current_ma",))
    return []


def worst_case_ma(strip: "Fields") -> float:
    """What a strip with its defaults draws with no limit, and every die fully on."""
    dies_ma = strip["rgb_ma"] + [strip["channel_ma"]] * (len(strip["color_order"]) - 3)
    lit_ma = max(dies_ma) if strip["current_model"] == "series" else sum(dies_ma)
    return float((lit_ma + strip["idle_ma"]) * strip["pixels"])


class _Checker:
    def __init__(self, soc: socs.Soc) -> None:
        self.warnings: list[str] = []
        self._soc = soc
        self._strips: list[Fields] = []
        self._subject = ""
        self._path: Path = ()

    def add(self, strip: "Fields") -> None:
        self._subject = f"Strip '{strip['name']}': "
        self._path = ("strips", len(self._strips))
        self._check_names(strip)
        self._check_wiring(strip)
        if strip["gain_word"] == "none" and min(strip["gain"]) < 31:
            self.warnings.append(self._subject + "gain does nothing, as no gain word is sent")
        self._strips.append(strip)
        self._check_channels(strip)

    def _refusal(self, reason: str, *keys: "str | int") -> Refusal:
        return Refusal(self._subject + reason, self._path + keys)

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

    def _check_spi(self, strip: "Fields") -> None:
        soc = self._soc
        if sum(other["route"] == "spi" for other in self._strips) > soc.spi_hosts:
            raise self._refusal(f"an {soc.name} has SPI for only {soc.spi_hosts}", "route")
        if strip["wire_bytes"] > _MOST_SPI_BYTES:
            pixel_bytes = strip["wire_bytes"] // strip["pixels"]
            most = (_MOST_SPI_BYTES - strip["wire_bytes"] % strip["pixels"]) // pixel_bytes
            reason = f"SPI can send only {most} such pixels without a pause that the chips forbid"
            raise self._refusal(reason, "route")

    def _check_channels(self, strip: "Fields") -> None:
        if strip["route"] == "spi":
            self._check_spi(strip)
        on_pulses = [other for other in self._strips if other["route"] == "pulses"]
        # One channel stays free, or machine.bitstream would bit-bang.
        if len(on_pulses) >= self._soc.channels:
            most = self._soc.channels - 1
            reason = f"an {self._soc.name} has RMT channels for only {most} on the pulses route"
            raise self._refusal(reason, "route")
