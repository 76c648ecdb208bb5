"""The steps of a restore, which the config flow and the repair share."""

from abc import abstractmethod
from typing import Any

import probatio
from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers import selector

from ..const import Json
from ..errors import BoardError, RefusedError
from ..text import bullet_list, plain
from .archive import Backup
from .restore import Job, restore

_PIN = probatio.All(
    selector.NumberSelector(
        selector.NumberSelectorConfig(min=0, max=48, mode=selector.NumberSelectorMode.BOX)
    ),
    probatio.Coerce(int),
)


def contents(backup: Backup) -> dict[str, str]:
    """Return the placeholders that say what is in a backup."""
    return {
        "strips": ", ".join(plain(strip["name"]) for strip in backup.strips) or "none",
        "looks": ", ".join(map(plain, [*backup.looks, *backup.effects])) or "none",
    }


class RestoreSteps[Result: FlowResult[Any, Any]](FlowHandler[Any, Result, str]):
    """Runs `job`. A board with another ESP32 may lack a pin, and then another is asked for."""

    job: Job
    _owner_of_pin: Json

    @abstractmethod
    def restored(self) -> Result:
        """End the flow, as all went well."""

    async def async_step_restore(self, user_input: Json | None = None) -> Result:
        """Write the backup. After a failure, say why and offer to try again."""
        if user_input and "pin" in user_input:
            self._owner_of_pin["pin"] = user_input["pin"]
        try:
            refused = await restore(self.hass, self.job)
        except BoardError as error:
            return self._show_failure(error)
        if refused:
            looks = bullet_list([f"{name}: {reason}" for name, reason in refused.items()])
            return self.async_abort(
                reason="looks_refused", description_placeholders={"looks": looks}
            )
        return self.restored()

    def _show_failure(self, error: BoardError) -> Result:
        fields = {}
        if isinstance(error, RefusedError) and error.path[-1:] == ["pin"]:
            owner: Any = self.job.backup.settings
            for key in error.path[:-1]:
                owner = owner[key]
            self._owner_of_pin = owner
            fields[probatio.Required("pin")] = _PIN
        return self.async_show_form(
            step_id="restore",
            data_schema=probatio.Schema(fields),
            description_placeholders={"reason": plain(str(error))},
        )
