"""The options menu, and the steps that edit and remove what a board has."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector

from ..const import Json
from ..description import Light, find_light
from ..errors import BoardError, SentencesFileError
from ..voice import sentences
from .currents import amperes, worst_case_ma
from .fields import board_fields, knows, strip_fields
from .form import Form, write
from .inputs import InputSteps
from .new_strip import NewStripSteps
from .palettes import PaletteSteps
from .segments import SegmentSteps
from .strip_edits import change_strip
from .supply import SupplySteps
from .wizards import WizardSteps


class StripOptionsFlow(
    NewStripSteps, SupplySteps, WizardSteps, SegmentSteps, PaletteSteps, InputSteps
):
    """Edits the strips of one board."""

    async def async_step_init(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Offer what can be done with this board. An empty one needs a strip first."""
        if not self.board.connected:
            return self.async_abort(reason="board_away")
        self.light = self.form = None
        with suppress(BoardError):  # The forms can do with the cached chips and pins.
            await self.board.refresh_hardware()
        description = self.board.description
        if not description.strips:
            return await self.async_step_add_strip()
        options = ["add_strip", "edit_strip", "supply", "color_order", "count_pixels"]
        options += ["add_segment", "split"]
        if description.segments:
            options += ["edit_segment", "remove_segment"]
        if description.own_palettes is not None:
            options.append("palettes")
        if knows(description, "board", "inputs"):
            options.append("inputs")
        return self.menu("init", [*options, "remove_strip", "edit_board", "voice"])

    async def async_step_edit_strip(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Change a strip's settings."""
        description = self.board.description
        if (strip := self.light) is None:
            return await self.pick(description.strips, "edit_strip")
        if user_input is None or self.form is None:
            self.form = Form(strip_fields(description, strip.chip), strip.settings)
        else:
            self.form.take(user_input)
            edit = change_strip(description, strip, self.form.settings())
            if await self.save(edit, description.path(strip)):
                return self._finish_with_warnings()
        return self.show("edit_strip", amperes=amperes(worst_case_ma(strip.settings, strip.chip)))

    async def async_step_edit_board(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Change what all strips share."""
        description = self.board.description
        if user_input is None or self.form is None:
            self.form = Form(board_fields(description), description.settings)
        else:
            self.form.take(user_input)
            values = self.form.settings()
            if await self.save(lambda board: write(board, values)):
                return self._finish_with_warnings()
        total_ma = sum(worst_case_ma(strip.settings, strip.chip) for strip in description.strips)
        return self.show("edit_board", amperes=amperes(total_ma))

    def _finish_with_warnings(self) -> ConfigFlowResult:
        if self.warnings:
            return self.async_abort(
                reason="saved_with_warnings", description_placeholders=self.placeholders()
            )
        return self.finish()

    async def async_step_remove_strip(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Remove a strip and its segments, after asking."""
        return await self._remove(self.board.description.strips, "remove_strip", user_input)

    async def async_step_remove_segment(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Remove a segment, after asking."""
        return await self._remove(self.board.description.segments, "remove_segment", user_input)

    async def async_step_voice(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Give Assist the sentences for effects and looks, or take them away."""
        if user_input is not None:
            change = sentences.install if user_input["sentences"] else sentences.remove
            try:
                await change(self.hass)
            except OSError as error:
                self.fail(SentencesFileError(reason=str(error)))
            else:
                return self.finish()
        installed = probatio.Required("sentences", default=await sentences.is_installed(self.hass))
        return self.show("voice", probatio.Schema({installed: BooleanSelector()}))

    async def _remove(
        self, candidates: list[Light], step_id: str, user_input: Json | None
    ) -> ConfigFlowResult:
        if (light := self.light) is None:
            return await self.pick(candidates, step_id)

        def remove(board: Json) -> None:
            siblings = (
                board["strips"]
                if light.is_strip
                else find_light(board, light.whole_strip).get("segments", [])
            )
            siblings[:] = [sibling for sibling in siblings if sibling["id"] != light.id]

        if user_input is not None and await self.save(remove):
            return self.finish()
        return self.show(step_id)
