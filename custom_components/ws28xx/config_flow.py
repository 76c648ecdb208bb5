"""Adding a board, and mending its address or key."""

import base64
import re
from collections.abc import Mapping
from typing import Any, override

import probatio
from homeassistant.config_entries import (
    SOURCE_IGNORE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    FlowType,
)
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import selector
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.util.network import is_ip_address

from .connection import Address, Connection
from .const import DEFAULT_PORT, DOMAIN, HOSTNAME_PREFIX, Json
from .errors import BadHostError, BoardError, MalformedKeyError, WrongKeyError
from .link import report_sighting
from .options.flow import StripOptionsFlow
from .text import plain

KEY_BYTES = 32

_FIELD_OF_ERROR = {
    BadHostError: CONF_HOST,
    MalformedKeyError: CONF_API_KEY,
    WrongKeyError: CONF_API_KEY,
}

_KEY = selector.TextSelector(selector.TextSelectorConfig(type=selector.TextSelectorType.PASSWORD))
_PORT = probatio.All(
    selector.NumberSelector(
        selector.NumberSelectorConfig(min=1, max=65535, mode=selector.NumberSelectorMode.BOX)
    ),
    probatio.Coerce(int),
)
KEY_FORM = probatio.Schema({probatio.Required(CONF_API_KEY): _KEY})
ADDRESS_FORM = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): _PORT,
    }
)
USER_FORM = ADDRESS_FORM.extend(KEY_FORM.schema)
RECONFIGURE_FORM = ADDRESS_FORM.extend({probatio.Optional(CONF_API_KEY): _KEY})


class BoardConfigFlow(ConfigFlow, domain=DOMAIN):
    """Asks for a board's address and key, and proves both before it saves them."""

    VERSION = 1
    MINOR_VERSION = 1

    def __init__(self) -> None:
        """Start knowing nothing of the board."""
        self._known: Json = {}
        self._entry: ConfigEntry | None = None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> StripOptionsFlow:
        return StripOptionsFlow()

    @override
    async def async_step_user(self, user_input: Json | None = None) -> ConfigFlowResult:
        return await self._ask("user", USER_FORM, user_input)

    @override
    async def async_step_dhcp(self, discovery_info: DhcpServiceInfo) -> ConfigFlowResult:
        mac = format_mac(discovery_info.macaddress)
        entry = await self.async_set_unique_id(mac)
        if entry is None:
            if not discovery_info.hostname.lower().startswith(HOSTNAME_PREFIX):
                return self.async_abort(reason="not_ws28xx")
            self._known = {CONF_HOST: discovery_info.ip, CONF_PORT: DEFAULT_PORT}
            self.context["title_placeholders"] = {"name": discovery_info.hostname}
            return await self.async_step_discovered()

        if entry.state is ConfigEntryState.LOADED:
            report_sighting(self.hass, mac, Address(discovery_info.ip, entry.data[CONF_PORT]))
        elif entry.source != SOURCE_IGNORE:
            self._abort_if_unique_id_configured({CONF_HOST: discovery_info.ip})
        return self.async_abort(reason="already_configured")

    async def async_step_discovered(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the key of a board that DHCP has found."""
        return await self._ask("discovered", KEY_FORM, user_input)

    async def async_step_reauth(self, entry_data: Mapping[str, Any]) -> ConfigFlowResult:
        """Start over when the board refuses the stored key."""
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the board's new key."""
        self._entry = self._get_reauth_entry()
        self._known = dict(self._entry.data)
        return await self._ask("reauth_confirm", KEY_FORM, user_input)

    async def async_step_reconfigure(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the board's new address, and for its key if that has changed too."""
        self._entry = self._get_reconfigure_entry()
        self._known = dict(self._entry.data)
        return await self._ask("reconfigure", RECONFIGURE_FORM, user_input)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Go straight on to the strip form if the board has no strips."""
        entry = result["result"]
        if (
            entry.state is ConfigEntryState.LOADED
            and not entry.runtime_data.board.description.strips
        ):
            options = await self.hass.config_entries.options.async_init(entry.entry_id)
            if options["type"] is FlowResultType.FORM:
                result["next_flow"] = (FlowType.OPTIONS_FLOW, options["flow_id"])
        return result

    async def _ask(
        self, step_id: str, form: probatio.Schema, user_input: Json | None
    ) -> ConfigFlowResult:
        errors: dict[str, str] = {}
        name = self.context.get("title_placeholders", {}).get("name", "")
        placeholders = {"host": self._known.get(CONF_HOST, ""), "name": plain(name)}
        suggested = {key: value for key, value in self._known.items() if key != CONF_API_KEY}
        if user_input is not None:
            suggested |= user_input
            # Pasted values often bring white space, and an empty key means the stored one.
            entered = {
                key: value.strip() if isinstance(value, str) else value
                for key, value in user_input.items()
                if value or key not in self._known
            }
            try:
                return await self._prove_and_save(self._known | entered)
            except BoardError as error:
                errors[_FIELD_OF_ERROR.get(type(error), "base")] = error.key
                placeholders |= error.placeholders
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(form, suggested),
            errors=errors,
            description_placeholders=placeholders,
        )

    async def _prove_and_save(self, data: Json) -> ConfigFlowResult:
        if not (is_ip_address(data[CONF_HOST]) or re.fullmatch(r"[\w.-]+", data[CONF_HOST])):
            raise BadHostError
        _check_key(data[CONF_API_KEY])
        connection = await Connection.open(
            self.hass,
            Address(data[CONF_HOST], data[CONF_PORT]),
            data[CONF_API_KEY],
            self._entry.unique_id if self._entry else self.unique_id,
        )
        try:
            settings = (await connection.read("get_settings"))["settings"]
        finally:
            connection.close()

        if self._entry is not None:
            return self.async_update_reload_and_abort(self._entry, data=data)
        await self.async_set_unique_id(connection.mac, raise_on_progress=False)
        self._abort_if_unique_id_configured(data)
        return self.async_create_entry(title=settings.get("name") or connection.hostname, data=data)


def _check_key(api_key: str) -> None:
    try:
        length = len(base64.b64decode(api_key, validate=True))
    except ValueError:
        length = 0
    if length != KEY_BYTES:
        raise MalformedKeyError
