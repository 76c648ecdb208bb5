"""The one repair that can be done from its notice: adding a first strip."""

from homeassistant.components.repairs import FlowType, RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import Json


class AddStripRepair(RepairsFlow):
    """Hands over to the options flow, which starts an empty board on the strip form."""

    async def async_step_init(self, user_input: Json | None = None) -> RepairsFlowResult:
        """Say which board this is about."""
        issue = ir.async_get(self.hass).async_get_issue(self.handler, self.issue_id)
        return self.async_show_form(
            step_id="confirm",
            description_placeholders=issue.translation_placeholders if issue else None,
        )

    async def async_step_confirm(self, user_input: Json | None = None) -> RepairsFlowResult:
        """Open the options flow. The notice stays until the board has a strip."""
        if user_input is None:
            return await self.async_step_init()
        assert self.data is not None
        options = await self.hass.config_entries.options.async_init(str(self.data["entry_id"]))
        if options["type"] == "abort":
            return self.async_abort(reason="board_away")
        return self.async_abort(
            reason="add_strip", next_flow=(FlowType.OPTIONS_FLOW, options["flow_id"])
        )


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for a fixable notice."""
    return AddStripRepair()
