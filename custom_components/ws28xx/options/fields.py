"""The inputs of the strip and segment forms."""

from itertools import permutations
from typing import Literal

from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..const import Json
from ..description import Description
from .form import Field

COMMONEST_CHIP = "ws2812b"
COMMONEST_PIXELS = 60
GAIN_SETTINGS = ("gain", "gain_word", "gain_check_bit")


def number(unit: str | None = None, step: Literal[1, "any"] = 1) -> NumberSelector:
    """Return a box for a number of 0 or more. The board knows the upper limits."""
    config = NumberSelectorConfig(min=0, step=step, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def labelled(labels: dict[str, str]) -> SelectSelector:
    """Return a choice among values whose labels come from the board."""
    options = [SelectOptionDict(value=value, label=label) for value, label in labels.items()]
    return SelectSelector(SelectSelectorConfig(options=options, mode=SelectSelectorMode.DROPDOWN))


def _translated(key: str, *options: str) -> SelectSelector:
    return SelectSelector(
        SelectSelectorConfig(
            options=list(options), translation_key=key, mode=SelectSelectorMode.DROPDOWN
        )
    )


def _pins(board: Description) -> dict[str, str]:
    risky = {int(pin) for pin in board.hardware["risky_pins"]}
    return {
        str(pin): f"GPIO{pin} ⚠" if pin in risky else f"GPIO{pin}"
        for pin in sorted(board.hardware["pins"], key=lambda pin: (pin in risky, pin))
    }


def _color_orders(board: Description) -> dict[str, str]:
    channel_sets = {"".join(sorted(chip["order"].lower())) for chip in board.chips.values()}
    orders = ("".join(order) for channels in channel_sets for order in permutations(channels))
    return {order: order.upper() for order in sorted(orders, key=lambda order: (len(order), order))}


def new_strip(board: Description) -> Json:
    """Return what the form for a new strip starts with: the first free pin that is safe."""
    taken = {strip.settings["pin"] for strip in board.strips}
    taken |= {strip.settings["relay"]["pin"] for strip in board.strips if "relay" in strip.settings}
    free = [int(pin) for pin in _pins(board) if int(pin) not in taken]
    return {"chip": COMMONEST_CHIP, "pixels": COMMONEST_PIXELS} | ({"pin": free[0]} if free else {})


def strip_fields(board: Description, *, has_gain: bool) -> list[Field]:
    """Return a strip's inputs: the essentials first, and the rest in folded sections."""
    pin = labelled(_pins(board))
    chips = {chip_id: chip["name"] for chip_id, chip in board.chips.items()}
    fields = [
        Field("name", TextSelector(), required=True),
        Field("chip", labelled(chips), required=True),
        Field("pin", pin, required=True, to_form=str, from_form=int),
        Field("pixels", number(), required=True),
        Field("max_current_ma", number("mA")),
        Field("relay_pin", pin, path=("relay", "pin"), to_form=str, from_form=int),
        Field("reverse", BooleanSelector(), "layout"),
        Field("skip", number(), "layout"),
        Field("color_order", labelled(_color_orders(board)), "color"),
        Field("gamma", number(step="any"), "color"),
        *(
            Field(f"balance_{color}", number(step="any"), "color", path=("white_balance", index))
            for index, color in enumerate(("red", "green", "blue"))
        ),
        Field("transition_ms", number("ms"), "color"),
        Field("power_on", _translated("power_on", "restore", "on", "off"), "power"),
        Field("relay_settle_ms", number("ms"), "power", path=("relay", "settle_ms")),
        Field("relay_inverted", BooleanSelector(), "power", path=("relay", "inverted")),
        Field("voltage", number("V", "any"), "power"),
        Field("channel_ma", number("mA", "any"), "power"),
        Field("idle_ma", number("mA", "any"), "power"),
        Field("current_model", _translated("current_model", "sum", "series"), "power"),
        Field("route", _translated("route", "auto", "pulses", "bitstream"), "signal"),
    ]
    if has_gain:
        gain_word = _translated("gain_word", "first", "each_pixel", "last", "none")
        check_bit = labelled({"1": "1", "0": "0"})
        fields += [
            Field("gain_word", gain_word, "signal"),
            Field("gain_check_bit", check_bit, "signal", to_form=str, from_form=int),
        ]
    return fields


SEGMENT_FIELDS = (
    Field("name", TextSelector(), required=True),
    Field("start", number(), required=True),
    Field("length", number(), required=True),
    Field("reverse", BooleanSelector()),
)
