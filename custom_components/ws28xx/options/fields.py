"""The inputs of the board, strip and segment forms. A new setting is one `Field` and its texts."""

from collections.abc import Iterable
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
from .form import WHITE_KELVIN, Field, Path

type Scope = Literal["board", "strip", "segment"]

COMMONEST_CHIP = "ws2812b"
UNKNOWN_CHIP = "not_sure"
FIRST_ROUTES = ("auto", "pulses", "bitstream")
ONE_CORE_SOCS = ("esp32c3", "esp32c6", "esp32s2")
NEW_STRIP: Json = {"chip": COMMONEST_CHIP, "pixels": 60, "proportional_dimming": True}


def number(unit: str | None = None, step: Literal[1, "any"] = 1) -> NumberSelector:
    """Return a box for a number of 0 or more. The board knows the upper limits."""
    config = NumberSelectorConfig(min=0, step=step, mode=NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def labelled(labels: dict[str, str], translation_key: str | None = None) -> SelectSelector:
    """Return a choice among values whose labels come from the board, unless they have a text."""
    options = [SelectOptionDict(value=value, label=label) for value, label in labels.items()]
    config = SelectSelectorConfig(options=options, mode=SelectSelectorMode.DROPDOWN)
    if translation_key:
        config["translation_key"] = translation_key
    return SelectSelector(config)


def listed(key: str, *options: str) -> SelectSelector:
    """Return a choice whose options all show at once."""
    return SelectSelector(
        SelectSelectorConfig(
            options=list(options), translation_key=key, mode=SelectSelectorMode.LIST
        )
    )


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
    # Of the 120 orders of five channels, only those with both whites at the end are made.
    made = (order for order in orders if set(order[3:]) == {"w", "c"} or "c" not in order)
    return {order: order.upper() for order in sorted(made, key=lambda order: (len(order), order))}


def has_two_whites(chip: Json) -> bool:
    """Return whether a chip has a warm and a cool white."""
    return "c" in chip["order"]


def knows(board: Description, scope: Scope, key: str | int) -> bool:
    """Return whether the board's firmware lists a setting. The first firmware lists none."""
    return key in board.hardware.get("keys", {}).get(scope, ())


def _known(board: Description, scope: Scope, fields: Iterable[Field]) -> list[Field]:
    return [field for field in fields if not field.newer or knows(board, scope, field.path[0])]


def _switch(
    name: str, section: str | None = None, *, path: Path = (), newer: bool = False
) -> Field:
    return Field(name, BooleanSelector(), section, path=path, default=False, newer=newer)


def _streams(section: str | None = None) -> Field:
    return Field("ddp", BooleanSelector(), section, default=True, newer=True)


def new_strip(board: Description) -> Json:
    """Return what the form for a new strip starts with: the first free pin that is safe."""
    taken = {strip.settings["pin"] for strip in board.strips}
    taken |= {strip.settings["relay"]["pin"] for strip in board.strips if "relay" in strip.settings}
    free = [int(pin) for pin in _pins(board) if int(pin) not in taken]
    return NEW_STRIP | ({"pin": free[0]} if free else {})


def wiring_fields(board: Description) -> list[Field]:
    """Return the two inputs on which it depends whether a strip lights at all."""
    chips = {chip_id: chip["name"] for chip_id, chip in board.chips.items()}
    return [
        Field(
            "chip",
            labelled({UNKNOWN_CHIP: "Not sure"} | chips, "chip"),
            required=True,
            from_form=lambda chip: COMMONEST_CHIP if chip == UNKNOWN_CHIP else chip,
        ),
        Field("pin", labelled(_pins(board)), required=True, to_form=str, from_form=int),
    ]


def strip_fields(board: Description, chip: Json | None) -> list[Field]:
    """Return a strip's inputs: the essentials first, and the rest in folded sections.

    A new strip has no `chip` yet, so its form leaves out what follows from that.
    """
    pin = labelled(_pins(board))
    power_on = _translated("power_on", "restore", "on", "off")
    on_off = _translated("on_off", "fade", "wipe", "wipe_back", "spread")
    fields = [
        Field("name", TextSelector(), required=True),
        *wiring_fields(board),
        Field("pixels", number(), required=True),
        *([Field("max_current_ma", number("mA"))] if chip else []),
        Field("relay_pin", pin, path=("relay", "pin"), to_form=str, from_form=int),
        _switch("reverse", "layout"),
        Field("skip", number(), "layout", default=0),
        Field("group", number("pixels"), "layout", default=1, newer=True),
        _switch("mirror", "layout", newer=True),
        *(_chip_fields(board, chip) if chip else []),
        *(
            Field(name, number(step="any"), "color", path=("white_balance", index), default=1)
            for index, name in enumerate(("balance_red", "balance_green", "balance_blue"))
        ),
        Field("transition_ms", number("ms"), "color", default=250),
        Field("on_off", on_off, "color", default="fade", newer=True),
        _switch("step_by_step", "color", newer=True),
        _switch("proportional_dimming", "color", newer=True),
        Field("power_on", power_on, "power", default="restore"),
        Field("relay_settle_ms", number("ms"), "power", path=("relay", "settle_ms"), default=300),
        _switch("relay_inverted", "power", path=("relay", "inverted")),
        _route(board),
        _streams("signal"),
    ]
    return _known(board, "strip", fields)


def _route(board: Description) -> Field:
    """Where Wi-Fi shares the only core and can cause flicker, the cure is not folded away."""
    routes = board.hardware.get("routes", FIRST_ROUTES)
    if "spi" in routes and board.summary["soc"] in ONE_CORE_SOCS:
        return Field("route", _translated("route_on_one_core", *routes), default="auto")
    return Field("route", _translated("route", *routes), "signal", default="auto")


def _chip_fields(board: Description, chip: Json) -> list[Field]:
    """Return the inputs that override the chip's own figures."""
    model = _translated("current_model", "sum", "series")
    fields = [
        Field("color_order", labelled(_color_orders(board)), "color", default=chip["order"]),
        Field("gamma", number(step="any"), "color", default=chip.get("gamma")),
        Field("voltage", number("V", "any"), "power", default=chip["voltage"]),
        Field("channel_ma", number("mA", "any"), "power", default=chip["channel_ma"]),
        Field("idle_ma", number("mA", "any"), "power", default=chip["idle_ma"]),
        Field("current_model", model, "power", default=chip.get("current_model")),
    ]
    if has_two_whites(chip):
        fields += [
            Field(name, number("K"), "color", path=("white_kelvin", index), default=kelvin)
            for index, (name, kelvin) in enumerate(WHITE_KELVIN.items())
        ]
    if chip["gain_ma"]:
        gain_word = _translated("gain_word", "first", "each_pixel", "last", "none")
        check_bit = labelled({"1": "1", "0": "0"})
        fields += [
            Field("gain_word", gain_word, "signal", default=chip.get("gain_word")),
            Field("gain_check_bit", check_bit, "signal", to_form=str, from_form=int, default=1),
        ]
    return fields


def segment_fields(board: Description) -> list[Field]:
    """Return a segment's inputs."""
    fields = [
        Field("name", TextSelector(), required=True),
        Field("start", number("pixels"), required=True),
        Field("length", number("pixels"), required=True),
        _switch("reverse"),
        _streams(),
    ]
    return _known(board, "segment", fields)


def board_fields(board: Description) -> list[Field]:
    """Return the inputs for what all strips share."""
    fields = [
        Field("name", TextSelector(), default=board.hostname),
        Field("max_current_ma", number("mA"), newer=True),
        _switch("in_step", newer=True),
    ]
    return _known(board, "board", fields)
