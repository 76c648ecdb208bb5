"""The options menu, and the steps that add, edit and remove strips and segments."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector

from ..const import Json
from ..description import Light, find_light
from ..errors import BoardError, SentencesFileError
from ..voice import sentences
from .fields import GAIN_SETTINGS, SEGMENT_FIELDS, new_strip, strip_fields
from .form import Form, write
from .wizards import WizardSteps


class StripOptionsFlow(WizardSteps):
    """Edits the strips of one board."""

    async def async_step_init(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Offer what can be done with this board. An empty one needs a strip first."""
        if not self.board.connected:
            return self.async_abort(reason="board_away")
        with suppress(BoardError):  # The forms can do with the cached chips and pins.
            await self.board.refresh_hardware()
        description = self.board.description
        if not description.strips:
            return await self.async_step_add_strip()
        options = ["add_strip", "edit_strip", "color_order", "count_pixels", "add_segment"]
        if description.segments:
            options += ["edit_segment", "remove_segment"]
        return self.async_show_menu(
            step_id="init",
            menu_options=[*options, "remove_strip", "voice"],
            description_placeholders=self.placeholders(),
        )

    async def async_step_add_strip(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Add a strip, then offer the wizards."""
        description = self.board.description
        if user_input is None or self.form is None:
            self.light = None
            self.form = Form(strip_fields(description, has_gain=False), new_strip(description))
            return self.show("add_strip")

        self.form.take(user_input)
        strip: Json = {}
        write(strip, self.form.settings())
        own_path = ("strips", len(description.strips))
        if not await self.save(
            lambda board: board.setdefault("strips", []).append(strip), own_path
        ):
            return self.show("add_strip")
        self.light, self.form = self.board.description.strips[-1], None
        return await self.async_step_strip_added()

    async def async_step_strip_added(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Offer the next steps for a new strip."""
        return self.async_show_menu(
            step_id="strip_added",
            menu_options=["color_order", "count_pixels", "add_strip", "done"],
            description_placeholders=self.placeholders(),
        )

    async def async_step_done(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Close the dialog."""
        return self.finish()

    async def async_step_edit_strip(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Change a strip's settings."""
        description = self.board.description
        if (strip := self.light) is None:
            return await self.pick(description.strips, "edit_strip")
        if user_input is None or self.form is None:
            fields = strip_fields(description, has_gain=bool(strip.chip["gain_ma"]))
            self.form = Form(fields, strip.settings)
            return self.show("edit_strip")

        self.form.take(user_input)
        values = self.form.settings()

        def edit(board: Json) -> None:
            settings = find_light(board, strip)
            write(settings, values)
            chip = description.chips[settings["chip"]]
            if chip["id"] != strip.chip["id"] and not chip["gain_ma"]:
                for key in GAIN_SETTINGS:
                    settings.pop(key, None)

        if not await self.save(edit, description.path(strip)):
            return self.show("edit_strip")
        if self.warnings:
            return self.async_abort(
                reason="saved_with_warnings", description_placeholders=self.placeholders()
            )
        return self.finish()

    async def async_step_add_segment(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Make part of a strip a light of its own."""
        if (strip := self.light) is None:
            return await self.pick(self.board.description.strips, "add_segment")
        segments = strip.settings.get("segments", [])
        if user_input is None or self.form is None:
            self.form = Form(SEGMENT_FIELDS, _free_end(strip))
        else:
            self.form.take(user_input)
            segment: Json = {}
            write(segment, self.form.settings())
            if await self.save(
                lambda board: find_light(board, strip).setdefault("segments", []).append(segment),
                (*self.board.description.path(strip), "segments", len(segments)),
            ):
                return self.finish()
        return self.show("add_segment", last=str(strip.pixels - 1))

    async def async_step_edit_segment(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Rename, move or resize a segment."""
        if (segment := self.light) is None:
            return await self.pick(self.board.description.segments, "edit_segment")
        if user_input is None or self.form is None:
            self.form = Form(SEGMENT_FIELDS, segment.settings)
        else:
            self.form.take(user_input)
            values = self.form.settings()
            if await self.save(
                lambda board: write(find_light(board, segment), values),
                self.board.description.path(segment),
            ):
                return self.finish()
        return self.show("edit_segment", last=str(segment.whole_strip.pixels - 1))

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


def _free_end(strip: Light) -> Json:
    """Suggest the pixels that follow a strip's last segment, if there are any."""
    segments = strip.settings.get("segments", [])
    start = max((segment["start"] + segment["length"] for segment in segments), default=0)
    return {"start": start, "length": strip.pixels - start} if start < strip.pixels else {}
