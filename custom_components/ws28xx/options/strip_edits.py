"""Changes a strip, along with the settings that the change makes wrong."""

from collections.abc import Callable
from typing import Any

from ..const import Json
from ..description import Description, Light, find_light
from .currents import usb_limit_ma
from .fields import has_two_whites
from .form import Path, write

GAIN_SETTINGS = ("gain", "gain_word", "gain_check_bit")


def change_strip(
    description: Description, strip: Light, values: dict[Path, Any]
) -> Callable[[Json], None]:
    """Return the edit of a board's settings that gives a strip these values."""

    def edit(board: Json) -> None:
        settings = find_light(board, strip)
        write(settings, values)
        chip = description.chips[settings["chip"]]
        if chip["id"] != strip.chip["id"]:
            _drop_what_the_chip_lacks(settings, chip)
        # A form without the limit must not be refused because of a limit that nobody typed.
        was_on_usb = settings.get("max_current_ma") == usb_limit_ma(strip.settings, strip.chip)
        if was_on_usb and ("max_current_ma",) not in values:
            settings["max_current_ma"] = usb_limit_ma(settings, chip)

    return edit


def _drop_what_the_chip_lacks(settings: Json, chip: Json) -> None:
    if not chip["gain_ma"]:
        for key in GAIN_SETTINGS:
            settings.pop(key, None)
    if not has_two_whites(chip):
        settings.pop("white_kelvin", None)
    if sorted(settings.get("color_order", "")) != sorted(chip["order"]):
        settings.pop("color_order", None)
