"""What the steps of the options flow share: picking a light, and saving a form."""

from collections.abc import Callable

import probatio
from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult, OptionsFlow
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import SelectOptionDict, SelectSelector, SelectSelectorConfig

from ..board import Board
from ..const import Json
from ..description import Light
from ..errors import BoardError, RefusedError
from ..text import bullet_list, plain
from .form import Form, Path
from .refusals import in_form_words


class BoardFlow(OptionsFlow):
    """A flow whose steps work on one light of a connected board."""

    def __init__(self) -> None:
        """Start with no light picked."""
        self.light: Light | None = None
        self.form: Form | None = None
        self._errors: dict[str, str] = {}
        self._error_placeholders: dict[str, str] = {}
        self._candidates: list[Light] = []
        self._step_after_pick = ""
        self.warnings: list[str] = []
        self.steps_ahead: list[str] = []  # of the path that sets up a new strip

    @property
    def board(self) -> Board:
        """The board; the flow ends if its entry has been unloaded."""
        if self.config_entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("board_away")
        board: Board = self.config_entry.runtime_data.board
        return board

    @property
    def picked(self) -> Light:
        """The light of a step that cannot be reached without one."""
        assert self.light is not None
        return self.light

    async def go_on(self, otherwise: str = "saved") -> ConfigFlowResult:
        """Take the next step of a new strip's path, or else the one named."""
        self.form = None
        return await self._run(self.steps_ahead.pop(0) if self.steps_ahead else otherwise)

    async def async_step_saved(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Confirm a change, and keep the dialog open for the next."""
        return self.menu("saved", ["init", "done"])

    async def async_step_done(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Close the dialog."""
        return self.finish()

    async def _run(self, step_id: str) -> ConfigFlowResult:
        result: ConfigFlowResult = await getattr(self, f"async_step_{step_id}")()
        return result

    async def pick(self, candidates: list[Light], step_id: str) -> ConfigFlowResult:
        """Set `light`, asking only if there is a choice, and then run that step again."""
        if not candidates:
            # Another client has removed them since the menu was shown.
            return self.async_abort(reason="nothing_left")
        self._candidates, self._step_after_pick = candidates, step_id
        if len(candidates) == 1:
            return await self._ask_which({"light": str(candidates[0].id)})
        return await self._ask_which()

    async def _ask_which(self, user_input: Json | None = None) -> ConfigFlowResult:
        lights = {str(light.id): light for light in self._candidates}
        if user_input is not None:
            self.light = lights[user_input["light"]]
            return await self._run(self._step_after_pick)
        options = [
            SelectOptionDict(
                value=value,
                label=light.name if light.is_strip else f"{light.strip['name']}: {light.name}",
            )
            for value, light in lights.items()
        ]
        choice = SelectSelector(SelectSelectorConfig(options=options))
        return self.async_show_form(
            step_id="pick_strip" if self._candidates[0].is_strip else "pick_segment",
            data_schema=probatio.Schema({probatio.Required("light"): choice}),
            last_step=False,
        )

    async_step_pick_strip = async_step_pick_segment = _ask_which

    async def save(self, edit: Callable[[Json], None], own_path: Path = ()) -> bool:
        """Edit the board's settings. On failure, the next form shown says why."""
        try:
            warnings = await self.board.edit_settings(edit)
        except RefusedError as error:
            field = self.form.blame(error.path, own_path) if self.form else "base"
            self.fail(error, field)
            reason = await in_form_words(self.hass, error.placeholders["reason"], error.path, field)
            self._error_placeholders = {"reason": reason}
            return False
        except BoardError as error:
            self.fail(error)
            return False
        self.warnings = [await in_form_words(self.hass, warning) for warning in warnings]
        if self.light is not None:
            self.light = self.board.description.lights.get(self.light.id, self.light)
        return True

    def fail(self, error: BoardError, field: str = "base") -> None:
        """Have the next form show an error."""
        self._errors = {field: error.key}
        self._error_placeholders = error.placeholders

    def show(
        self,
        step_id: str,
        schema: probatio.Schema | None = None,
        *,
        last_step: bool = True,
        **placeholders: str,
    ) -> ConfigFlowResult:
        """Show a form about the picked light, with the error that is waiting, if any."""
        errors, self._errors = self._errors, {}
        return self.async_show_form(
            step_id=step_id,
            data_schema=schema or (self.form.schema() if self.form else None),
            errors=errors,
            description_placeholders=self._error_placeholders | self.placeholders() | placeholders,
            last_step=last_step and not self.steps_ahead,
        )

    def menu(self, step_id: str, options: list[str], **placeholders: str) -> ConfigFlowResult:
        """Show a menu about the picked light."""
        return self.async_show_menu(
            step_id=step_id,
            menu_options=options,
            description_placeholders=self.placeholders() | placeholders,
        )

    def placeholders(self) -> dict[str, str]:
        """Return what any step's description may mention."""
        return {
            "name": plain(self.light.name if self.light else self.config_entry.title),
            "warnings": bullet_list(self.warnings),
        }

    def finish(self) -> ConfigFlowResult:
        """End the flow. Everything is on the board already."""
        return self.async_create_entry(data={})
