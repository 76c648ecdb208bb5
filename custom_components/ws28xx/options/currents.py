"""What a strip can draw, and the limits that suit the usual supplies."""

import math

from ..const import Json

USB_PORT_MA = 500
USB_CHARGER_MA = 1500
# A supply runs cooler and lasts longer below its rating, and may feed the board too.
SHARE_OF_RATING = 0.8
# A limit has to leave this much above what the dark strip draws, or there would be no light.
LEAST_LIGHT_MA = 100


def idle_ma(strip: Json, chip: Json) -> float:
    """Return what a strip draws while it is dark."""
    return float(strip["pixels"] * strip.get("idle_ma", chip["idle_ma"]))


def worst_case_ma(strip: Json, chip: Json) -> float:
    """Return what a strip draws with no limit and every die fully on."""
    in_series = strip.get("current_model", chip.get("current_model")) == "series"
    dies = 1 if in_series else len(chip["order"])
    lit_ma: float = strip["pixels"] * dies * strip.get("channel_ma", chip["channel_ma"])
    return idle_ma(strip, chip) + lit_ma


def usb_limit_ma(strip: Json, chip: Json, supply_ma: int = USB_PORT_MA) -> int:
    """Return the limit for a USB supply, or the least that gives light on a longer strip."""
    return max(supply_ma, math.ceil(idle_ma(strip, chip)) + LEAST_LIGHT_MA)


def amperes(milliamperes: float) -> str:
    """Write a current for people, rounded up."""
    return f"{math.ceil(round(milliamperes / 100, 6)) / 10:g}"
