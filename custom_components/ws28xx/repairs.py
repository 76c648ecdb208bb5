"""The repairs that can be done from their notices: a first strip, and a restore."""

from typing import override

from homeassistant.components.repairs import FlowType, RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import issue_registry as ir

from .backup.archive import Archive
from .backup.restore import Job
from .backup.steps import RestoreSteps, contents
from .const import Json
from .runtime import Ws28xxConfigEntry
from .text import plain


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


class RestoreRepair(RestoreSteps[RepairsFlowResult], RepairsFlow):
    """Offers a board the strips and looks that it has lost."""

    def __init__(self, entry_id: str, number: str) -> None:
        """Offer the lost backup with that number."""
        self._entry_id = entry_id
        self._number = number

    @property
    def _entry(self) -> Ws28xxConfigEntry:
        entry = self.hass.config_entries.async_get_entry(self._entry_id)
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("board_away")
        return entry

    async def async_step_init(self, user_input: Json | None = None) -> RepairsFlowResult:
        """Say what was lost, and what a restore would replace."""
        entry = self._entry
        archive = await Archive.load(self.hass, entry.entry_id)
        backup = archive.lost[self._number]
        self.job = Job(entry, backup, dict(entry.data), str(entry.unique_id), self._number)
        return self.async_show_menu(
            step_id="init",
            menu_options=["restore", "discard"],
            description_placeholders={
                "name": entry.title,
                "board": plain(entry.title),
                "present": contents(archive.current)["strips"],
                **contents(backup),
            },
        )

    async def async_step_discard(self, user_input: Json | None = None) -> RepairsFlowResult:
        """Delete the backup and its entities, after asking."""
        if user_input is None:
            return self.async_show_form(
                step_id="discard", description_placeholders=contents(self.job.backup)
            )
        await self._entry.runtime_data.keeper.discard(self._number)
        await self.hass.config_entries.async_reload(self._entry_id)
        return self.async_create_entry(data={})

    @override
    def restored(self) -> RepairsFlowResult:
        return self.async_create_entry(data={})


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for a fixable notice."""
    if data and "backup" in data:
        return RestoreRepair(str(data["entry_id"]), str(data["backup"]))
    return AddStripRepair()
