"""Which of MicroPython's builds for a chip suits the board at hand."""

from dataclasses import dataclass
from typing import Any

from ws28xx_tools import terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.settings_file import Settings

PLAIN = "plain"


@dataclass(frozen=True)
class Variant:
    soc: str
    mark: bytes
    """Text that this build has in its name for the board, and the plain one has not."""
    lost_pins: tuple[int, ...] = ()
    """These lead to the PSRAM, so `machine.Pin` refuses them."""


VARIANTS = {
    "spiram": Variant("esp32", b"module with SPIRAM", (16, 17)),
    "unicore": Variant("esp32", b"ESP32-UNICORE"),
    "spiram_oct": Variant("esp32s3", b"Octal-SPIRAM", (33, 34, 35, 36, 37)),
}

_ESP32_PACKAGES_WITH_PSRAM = (6, 7)  # PICO-V3-02 and D0WDR2-V3
_S3_OCTAL_PSRAM = (1, 3)  # 8 and 16 MB. The plain build finds the smaller, quad ones.


def name(typed: str) -> str:
    return typed.lower().replace("-", "_")


def by_efuses(soc: str, chip: Any) -> str:
    """What esptool's `chip` calls for. PSRAM beside the chip, as on a WROVER, does not show."""
    if soc == "esp32" and chip.read_efuse(3) & 1:  # DISABLE_APP_CPU
        return "unicore"
    if soc == "esp32" and chip.get_pkg_version() in _ESP32_PACKAGES_WITH_PSRAM:
        return "spiram"
    if soc == "esp32s3" and chip.get_psram_cap() in _S3_OCTAL_PSRAM:
        return "spiram_oct"
    return PLAIN


def of_image(content: bytes) -> str:
    return next((name for name, variant in VARIANTS.items() if variant.mark in content), PLAIN)


def choose(soc: str, wanted: str | None, detected: str, settings: Settings) -> str:
    """The `wanted` variant if it can work, or without a wish the best one that does."""
    if wanted is None:
        if pin := _lost_pin(detected, settings):
            terminal.warn(f"GPIO{pin} is in use and also leads to the PSRAM, which stays off")
            return PLAIN
        return detected
    if wanted != PLAIN and VARIANTS[wanted].soc != soc:
        others = [PLAIN, *(name for name, variant in VARIANTS.items() if variant.soc == soc)]
        raise UserError(f"There is no {wanted} build for an {soc}, only {', '.join(others)}")
    if pin := _lost_pin(wanted, settings):
        raise UserError(f"The {wanted} build needs GPIO{pin} for the PSRAM. Use another pin")
    return wanted


def _lost_pin(variant: str, settings: Settings) -> int | None:
    lost = VARIANTS[variant].lost_pins if variant != PLAIN else ()
    users = [user for strip in settings["strips"] for user in (strip, strip.get("relay")) if user]
    return next((user["pin"] for user in users if user["pin"] in lost), None)
