"""What the config flow's steps share: getting into a board, and giving it an entry."""

import re
from typing import override

import probatio
from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PORT
from homeassistant.util.network import is_ip_address

from ..backup.archive import Archive, Backup
from ..backup.restore import Job
from ..backup.steps import RestoreSteps, contents
from ..connection import Address, Connection
from ..const import DOMAIN, LOGGER, Json
from ..errors import (
    BadHostError,
    BoardError,
    KeyNeededError,
    MalformedKeyError,
    WrongKeyError,
)
from ..text import plain
from ..voice import sentences
from . import forms, keys

_FIELD_OF_ERROR = {
    BadHostError: CONF_HOST,
    KeyNeededError: CONF_API_KEY,
    MalformedKeyError: CONF_API_KEY,
    WrongKeyError: CONF_API_KEY,
}
_NEW = "new"


def is_connected(entry: ConfigEntry) -> bool:
    """Return whether an entry's board is there."""
    return entry.state is ConfigEntryState.LOADED and entry.runtime_data.board.connected


def address_in(data: Json) -> Address:
    """Return the address in an entry's data, or raise `BadHostError`."""
    if not (is_ip_address(data[CONF_HOST]) or re.fullmatch(r"[\w.-]+", data[CONF_HOST])):
        raise BadHostError
    return Address(data[CONF_HOST], data[CONF_PORT])


class BoardSteps(RestoreSteps[ConfigFlowResult], ConfigFlow):
    """A flow that proves a board's address and key before it saves them."""

    # What `enter` has learnt of the board. `data` is for its entry.
    data: Json
    mac: str
    title: str
    present: Backup

    def __init__(self) -> None:
        """Start knowing nothing of the board."""
        self.known: Json = {}
        self.wants_sentences = False
        self._replaceable: dict[str, Job] = {}

    def with_entered(self, user_input: Json) -> Json:
        """Return an entry's data. Pasted values often bring white space, and empty means known."""
        entered = {
            key: value.strip() if isinstance(value, str) else value
            for key, value in user_input.items()
            if key in (CONF_HOST, CONF_PORT, CONF_API_KEY) and (value or key not in self.known)
        }
        return self.known | entered

    async def enter(self, data: Json, mac: str | None) -> None:
        """Get into a board, claiming it if `data` has no key, or raise a `BoardError`."""
        address = address_in(data)
        if not (key := data.get(CONF_API_KEY)):
            found = await keys.find(self.hass, address, mac)
            key = found.key or await keys.claim(self.hass, address, found.mac)
        keys.check_key(key)
        connection = await Connection.open(self.hass, address, key, mac)
        try:
            self.present = Backup((await connection.read("get_settings"))["settings"])
        finally:
            connection.close()
        self.data = data | {CONF_API_KEY: key}
        self.mac = connection.mac
        self.title = self.present.settings.get("name") or connection.hostname

    def show(
        self,
        step_id: str,
        form: probatio.Schema,
        user_input: Json | None = None,
        error: BoardError | None = None,
    ) -> ConfigFlowResult:
        """Show a form with what is known or was entered, and with the last attempt's error."""
        name = self.context.get("title_placeholders", {}).get("name", "")
        placeholders = {"host": self.known.get(CONF_HOST, ""), "name": plain(name)}
        suggested = {key: value for key, value in self.known.items() if key != CONF_API_KEY}
        field = _FIELD_OF_ERROR.get(type(error)) if error else None
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(form, suggested | (user_input or {})),
            errors={str(field) if field in form.schema else "base": error.key} if error else {},
            description_placeholders=placeholders | (error.placeholders if error else {}),
        )

    async def with_sentences(self, form: probatio.Schema) -> probatio.Schema:
        """Offer Assist's sentences with the first board."""
        if (
            "conversation" not in self.hass.config.components
            or self._async_current_entries(include_ignore=False)
            or await sentences.is_installed(self.hass)
        ):
            return form
        return forms.with_tick(form, forms.CONF_SENTENCES)

    async def add(self) -> ConfigFlowResult:
        """Add the board that was entered. It may be the heir of one that is away."""
        await self.async_set_unique_id(self.mac, raise_on_progress=False)
        self._abort_if_unique_id_configured(self.data)
        names = {strip["name"] for strip in self.present.strips}
        for entry in self._async_current_entries(include_ignore=False):
            if not is_connected(entry) and entry.disabled_by is None:
                job = await self.job_for(entry)
                if not names or names & {strip["name"] for strip in job.backup.strips}:
                    self._replaceable[entry.entry_id] = job
        return await self.async_step_heir(None if self._replaceable else {forms.CONF_BOARD: _NEW})

    async def async_step_heir(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask whether this is another board, or one in the place of a board that is away."""
        if user_input is None:
            labels = {
                entry_id: f"{job.entry.title} ({', '.join(it['name'] for it in job.backup.strips)})"
                for entry_id, job in self._replaceable.items()
            }
            return self.show("heir", forms.choice({_NEW: _NEW} | labels, _NEW))
        if user_input[forms.CONF_BOARD] != _NEW:
            self.job = self._replaceable[user_input[forms.CONF_BOARD]]
            return await self.async_step_replace()
        if self.wants_sentences:
            try:
                await sentences.install(self.hass)
            except OSError as error:
                LOGGER.warning("Assist's sentences could not be installed: %s", error)
        return self.async_create_entry(title=self.title, data=self.data)

    async def job_for(self, entry: ConfigEntry) -> Job:
        """Return what gives the board that was entered an entry and its backup."""
        archive = await Archive.load(self.hass, entry.entry_id)
        return Job(entry, archive.current, self.data, self.mac)

    async def async_step_replace(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Say what the new board takes over, and do it."""
        if user_input is not None:
            return await self.async_step_restore()
        return self.async_show_form(
            step_id="replace",
            description_placeholders={
                "old": plain(self.job.entry.title),
                "present": contents(self.present)["strips"],
                **contents(self.job.backup),
            },
        )

    @override
    def restored(self) -> ConfigFlowResult:
        for flow in self.hass.config_entries.flow.async_progress_by_handler(
            DOMAIN, match_context={"unique_id": self.mac}
        ):
            if flow["flow_id"] != self.flow_id:  # The same board, offered as discovered.
                self.hass.config_entries.flow.async_abort(flow["flow_id"])
        return self.async_abort(reason="restored")
