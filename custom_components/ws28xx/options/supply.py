"""Asks what feeds a strip, and sets the current limit that follows from it."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector

from ..const import Json
from ..description import find_light
from .base import BoardFlow
from .currents import (
    SHARE_OF_RATING,
    USB_CHARGER_MA,
    USB_PORT_MA,
    amperes,
    idle_ma,
    usb_limit_ma,
    worst_case_ma,
)
from .fields import knows, listed, number
from .form import write

USB_SUPPLIES_MA = {"usb_port": USB_PORT_MA, "usb_charger": USB_CHARGER_MA}
RATED, UNLIMITED = "rated", "unlimited"
LIMIT = "max_current_ma"


class SupplySteps(BoardFlow):
    """The steps that choose a strip's current limit."""

    async def async_step_supply(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Show what the strip could draw, and ask for the kind of supply."""
        if (strip := self.light) is None:
            return await self.pick(self.board.description.strips, "supply")
        supply = self._present_supply() if user_input is None else user_input["supply"]
        if user_input is not None:
            if supply == RATED:
                return await self.async_step_rating()
            limit_ma = None if supply == UNLIMITED else self._usb_limit_ma(supply)
            if await self._save_limit(limit_ma):
                return await self.go_on()
        choice = listed("supply", *USB_SUPPLIES_MA, RATED, UNLIMITED)
        fits_usb = self._usb_limit_ma("usb_port") == USB_PORT_MA
        return self.show(
            "supply" if fits_usb else "supply_beyond_usb",
            probatio.Schema({probatio.Required("supply", default=supply): choice}),
            last_step=False,
            idle=amperes(idle_ma(strip.settings, strip.chip)),
            **self._demand(),
        )

    async_step_supply_beyond_usb = async_step_supply

    async def async_step_rating(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the figure on the supply's label, and whether other strips share it."""
        description = self.board.description
        if user_input is not None:
            limit_ma = round(user_input["rating"] * 1000 * SHARE_OF_RATING)
            if await self._save_limit(limit_ma, shared=user_input.get("shared", False)):
                return await self.go_on()
        inputs: dict[probatio.Marker, object] = {probatio.Required("rating"): number("A", "any")}
        if knows(description, "board", LIMIT):
            inputs[probatio.Optional("shared")] = BooleanSelector()
        schema = self.add_suggested_values_to_schema(
            probatio.Schema(inputs), user_input or self._present_rating()
        )
        return self.show("rating", schema, last_step=False, **self._demand())

    async def _save_limit(self, limit_ma: int | None, *, shared: bool = False) -> bool:
        def edit(board: Json) -> None:
            write(find_light(board, self.picked), {(LIMIT,): None if shared else limit_ma})
            if shared:
                board[LIMIT] = limit_ma
            elif len(board["strips"]) == 1:  # Nothing else is left on a shared supply.
                board.pop(LIMIT, None)

        if is_saved := await self.save(edit):
            self.warnings += self._other_limits(shared=shared)
        return is_saved

    def _other_limits(self, *, shared: bool) -> list[str]:
        """Name the limits that the answer seems to lift. They may guard other wires, and stay."""
        description = self.board.description
        if shared:
            return [
                f"{strip.name} also keeps its own limit of {amperes(strip.settings[LIMIT])} A"
                for strip in description.strips
                if LIMIT in strip.settings
            ]
        if (limit_ma := description.settings.get(LIMIT)) is None:
            return []
        return [f"All strips still share {amperes(limit_ma)} A. “Edit the board” changes that"]

    def _usb_limit_ma(self, supply: str) -> int:
        return usb_limit_ma(self.picked.settings, self.picked.chip, USB_SUPPLIES_MA[supply])

    def _present_supply(self) -> str:
        limit_ma = self.picked.settings.get(LIMIT)
        if limit_ma is None:
            return RATED if LIMIT in self.board.description.settings else UNLIMITED
        return next((it for it in USB_SUPPLIES_MA if self._usb_limit_ma(it) == limit_ma), RATED)

    def _present_rating(self) -> Json:
        own_ma = self.picked.settings.get(LIMIT) if self._present_supply() == RATED else None
        limit_ma = own_ma or self.board.description.settings.get(LIMIT)
        if not limit_ma:
            return {}
        return {"rating": round(limit_ma / SHARE_OF_RATING / 1000, 3), "shared": not own_ma}

    def _demand(self) -> dict[str, str]:
        strip = self.picked
        most_ma = worst_case_ma(strip.settings, strip.chip)
        volts = strip.settings.get("voltage") or strip.chip["voltage"]
        return {
            "amperes": amperes(most_ma),
            "volts": f"{volts:g}",
            "watts": str(round(most_ma * volts / 1000)),
        }
