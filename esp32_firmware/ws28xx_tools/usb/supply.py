"""From the kind of power supply to a strip's current limit."""

import argparse
import math
import re

from ws28xx_board.settings.conflicts import worst_case_ma
from ws28xx_board.settings.schema import with_defaults
from ws28xx_tools import terminal
from ws28xx_tools.settings_file import Settings

USB_PORT = "usb"
UNLIMITED = "unlimited"

_LIMITS_MA = {USB_PORT: 500, "charger": 1500}
_SHARE_OF_RATING = 0.8  # Supplies are not made to run at their rating for hours.
_LEAST_FOR_LIGHT_MA = 100
_MOST_A = 200
_CHOICES = """\
  usb        a computer's USB port: at most 500 mA
  charger    a USB charger of 2 A or more: at most 1500 mA
  10A        a supply of its own, by its rating: at most 80% of that
  unlimited  no limit"""


def parse(typed: str) -> str | int:
    """One of the named supplies, or a rating in mA."""
    text = typed.strip().lower()
    if text in (*_LIMITS_MA, UNLIMITED):
        return text
    if match := re.fullmatch(r"([0-9]{1,6}(?:[.,][0-9]+)?) *(a|ma)", text):
        rating_ma = round(float(match[1].replace(",", ".")) * (1000 if match[2] == "a" else 1))
        if 0 < rating_ma <= _MOST_A * 1000:
            return rating_ma
    raise argparse.ArgumentTypeError(
        f"'{typed}' is not usb, charger, unlimited, or a rating such as 10A (up to {_MOST_A}A)"
    )


def limited(strip: Settings, supply: str | int | None) -> Settings:
    """That valid strip with the limit for its supply. With None, the user is asked."""
    full = with_defaults(strip)
    idle_ma = full["idle_ma"] * full["pixels"]
    print(f"The strip can draw about {worst_case_ma(full) / 1000:.1f} A at {full['voltage']:g} V.")
    if supply is None:
        supply = _ask()
    strip = {key: value for key, value in strip.items() if key != "max_current_ma"}
    if supply == UNLIMITED:
        print("It has no current limit.")
        return strip
    limit_ma = _LIMITS_MA[supply] if isinstance(supply, str) else round(supply * _SHARE_OF_RATING)
    if limit_ma < idle_ma + _LEAST_FOR_LIGHT_MA:
        limit_ma = math.ceil(idle_ma) + _LEAST_FOR_LIGHT_MA
        terminal.warn(f"that supply cannot feed this strip, which draws {idle_ma:.0f} mA when dark")
    print(f"It is limited to {limit_ma} mA. --supply changes that, and so does Home Assistant.")
    return strip | {"max_current_ma": limit_ma}


def _ask() -> str | int:
    print(_CHOICES)
    while True:
        try:
            return parse(terminal.ask("What powers it? [usb]", "--supply").strip() or USB_PORT)
        except argparse.ArgumentTypeError as error:
            print(error)
