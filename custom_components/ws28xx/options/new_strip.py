"""The path from a bare board to a lit strip: strip, supply, colour order, count and area."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.selector import AreaSelector

from ..const import Json
from ..errors import BoardError
from .base import BoardFlow
from .currents import amperes, usb_limit_ma, worst_case_ma
from .fields import new_strip, strip_fields
from .form import Form, write

STEPS = ("supply", "color_order", "counted", "area", "strip_added")
# Warm white, because Home Assistant draws a light's icon in its colour and pure white vanishes.
FIRST_LIGHT = {"on": True, "kelvin": 2700, "brightness": 180}


class NewStripSteps(BoardFlow):
    """The first and the last steps of the path. Those between also work from the menu."""

    async def async_step_add_strip(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Add a strip. It starts with the lowest limit, in case the dialog is closed early."""
        description = self.board.description
        if user_input is None or self.form is None:
            self.light = None
            self.form = Form(strip_fields(description, chip=None), new_strip(description))
            return self.show("add_strip", last_step=False)

        self.form.take(user_input)
        strip: Json = {}
        write(strip, self.form.settings())
        strip["max_current_ma"] = usb_limit_ma(strip, description.chips[strip["chip"]])
        own_path = ("strips", len(description.strips))
        if not await self.save(
            lambda board: board.setdefault("strips", []).append(strip), own_path
        ):
            return self.show("add_strip", last_step=False)
        self.light = self.board.description.strips[-1]
        self.steps_ahead = list(STEPS)
        with suppress(BoardError):  # The last step lights it again, and reports a failure.
            await self._light_up()
        return await self.go_on()

    async def async_step_area(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask where the strip is, and then light it."""
        devices = self.config_entry.runtime_data.devices
        registry = dr.async_get(self.hass)
        if user_input is not None:
            try:
                await self._light_up()
            except BoardError as error:
                self.fail(error)
            else:
                device_id = devices.lights[self.picked.id].id
                registry.async_update_device(device_id, area_id=user_input.get("area"))
                return await self.go_on()
        board_device = registry.async_get(devices.board.id)
        schema = self.add_suggested_values_to_schema(
            probatio.Schema({probatio.Optional("area"): AreaSelector()}),
            user_input
            or ({"area": area} if (area := board_device and board_device.area_id) else {}),
        )
        return self.show("area", schema)

    async def async_step_strip_added(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Say what should be seen now, and offer what usually comes next."""
        strip = self.picked
        limits_ma = (
            worst_case_ma(strip.settings, strip.chip),
            strip.settings.get("max_current_ma"),
            self.board.description.settings.get("max_current_ma"),
        )
        return self.menu(
            "strip_added",
            ["done", "split", "add_strip"],
            amperes=amperes(min(filter(None, limits_ma))),
        )

    async def _light_up(self) -> None:
        await self.board.call("set_light", {"light": self.picked.id} | FIRST_LIGHT)
