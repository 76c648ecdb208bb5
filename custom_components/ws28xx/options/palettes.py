"""Makes, changes and deletes a palette of the user's own."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.selector import (
    SelectSelector,
    SelectSelectorConfig,
    TextSelector,
    TextSelectorConfig,
)

from .. import palettes
from ..const import Json
from ..errors import BadColorError
from ..text import plain
from .base import BoardFlow


class PaletteSteps(BoardFlow):
    """Asks for a name, new or not, and then for its colours."""

    _palette = ""

    async def async_step_palettes(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask which palette."""
        description = self.board.description
        if user_input is not None:
            self._palette = palettes.spelled(description.settings, user_input["name"].strip())
            return await self.async_step_palette()
        names = list(description.own_palettes or ())
        choice = SelectSelector(SelectSelectorConfig(options=names, custom_value=True))
        schema = probatio.Schema({probatio.Required("name"): choice if names else TextSelector()})
        return self.show("palettes", schema, last_step=False)

    async def async_step_palette(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for its colours. With none, it is deleted."""
        description, name = self.board.description, self._palette
        stored = (description.own_palettes or {}).get(name, ())
        colors = ["#" + bytes(color).hex() for color in stored]
        if user_input is not None:
            colors = [color for color in user_input.get("colors", ()) if color.strip()]
            try:
                if stored and not colors:
                    edit = palettes.deleting(description, name)
                else:
                    edit = palettes.saving(description, name, colors)
            except ServiceValidationError as error:
                self.fail(BadColorError(**error.translation_placeholders or {}))
            else:
                if await self.save(edit):
                    return await self.go_on()
        field = {probatio.Optional("colors"): TextSelector(TextSelectorConfig(multiple=True))}
        schema = self.add_suggested_values_to_schema(probatio.Schema(field), {"colors": colors})
        return self.show("palette", schema, palette=plain(name))
