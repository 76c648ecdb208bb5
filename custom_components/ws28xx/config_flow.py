"""Adding or replacing a board, and mending its address, key or Wi-Fi."""

import asyncio
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Self, override

import probatio
from homeassistant.config_entries import (
    SOURCE_IGNORE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
    FlowType,
)
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PASSWORD, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from .connection import Address
from .const import DEFAULT_PORT, DOMAIN, HOSTNAME_PREFIX, Json
from .errors import (
    BoardError,
    ClaimClosedError,
    KeyNeededError,
    NotDeliveredError,
    WrongBoardError,
    WrongKeyError,
)
from .link import report_sighting
from .onboarding import forms, keys, wifi
from .onboarding.steps import BoardSteps, address_in, is_connected
from .options.flow import StripOptionsFlow


class BoardConfigFlow(BoardSteps, domain=DOMAIN):
    """The ways in: by hand, by discovery, after a refused key, and from an entry's menu."""

    VERSION = 1
    MINOR_VERSION = 1

    _wifi_trial: asyncio.Task[str]

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> StripOptionsFlow:
        return StripOptionsFlow()

    @override
    async def async_step_user(self, user_input: Json | None = None) -> ConfigFlowResult:
        return await self._add("user", forms.ADDRESS, user_input)

    @override
    async def async_step_dhcp(self, discovery_info: DhcpServiceInfo) -> ConfigFlowResult:
        hostname, mac = discovery_info.hostname, discovery_info.macaddress
        return await self._discovered(hostname, mac, discovery_info.ip, None)

    @override
    async def async_step_zeroconf(self, discovery_info: ZeroconfServiceInfo) -> ConfigFlowResult:
        mac = discovery_info.properties.get("mac") or ""
        if not re.fullmatch(r"[0-9a-f]{12}", mac):
            return self.async_abort(reason="not_ws28xx")
        hostname = discovery_info.hostname.partition(".")[0]
        return await self._discovered(hostname, mac, discovery_info.host, discovery_info.port)

    async def _discovered(
        self, hostname: str, mac: str, host: str, port: int | None
    ) -> ConfigFlowResult:
        mac = format_mac(mac)
        entry = self.hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
        if entry is None:
            if not hostname.lower().startswith(HOSTNAME_PREFIX):
                return self.async_abort(reason="not_ws28xx")
            self.known = {CONF_HOST: host, CONF_PORT: port or DEFAULT_PORT}
            await self.async_set_unique_id(mac, raise_on_progress=False)
            if self.hass.config_entries.flow.async_has_matching_flow(self):
                return self.async_abort(reason="already_in_progress")
            self.context["title_placeholders"] = {"name": hostname}
            return await self.async_step_discovered()

        if entry.source != SOURCE_IGNORE and entry.disabled_by is None:
            address = Address(host, port or entry.data[CONF_PORT])
            if entry.state is ConfigEntryState.LOADED:
                report_sighting(self.hass, mac, address)
            else:
                with suppress(BoardError):
                    await self.enter({**entry.data, CONF_HOST: host, CONF_PORT: address.port}, mac)
                    await self.async_set_unique_id(mac, raise_on_progress=False)
                    self._abort_if_unique_id_configured(self.data)
        return self.async_abort(reason="already_configured")

    @override
    def is_matching(self, other_flow: Self) -> bool:
        """A board is offered once. That offer follows it to the address where it was seen last."""
        if other_flow.unique_id != self.unique_id:
            return False
        other_flow.known[CONF_HOST] = self.known[CONF_HOST]
        return True

    async def async_step_discovered(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the key of a board that was found, unless it needs none."""
        if user_input is None and await self._needs_no_key(self.unique_id):
            return await self.async_step_claim()
        return await self._add("discovered", forms.KEY, user_input)

    async def async_step_claim(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Add a board that was found with one click."""
        return await self._add("claim", forms.CONFIRM, user_input)

    async def _needs_no_key(self, mac: str | None) -> bool:
        try:
            await keys.find(self.hass, address_in(self.known), mac)
        except BoardError as error:
            return isinstance(error, ClaimClosedError)
        return True

    async def _add(
        self, step_id: str, form: probatio.Schema, user_input: Json | None
    ) -> ConfigFlowResult:
        form = await self.with_sentences(form)
        if user_input is None:
            return self.show(step_id, form)
        self.wants_sentences = user_input.get(forms.CONF_SENTENCES, False)
        try:
            await self.enter(self.with_entered(user_input), self.unique_id)
        except BoardError as error:
            if step_id == "claim" and isinstance(error, KeyNeededError):
                # Someone else has claimed it since it was found.
                step_id, form = "discovered", await self.with_sentences(forms.KEY)
            return self.show(step_id, form, user_input, error)
        return await self.add()

    async def async_step_reauth(self, entry_data: Mapping[str, Any]) -> ConfigFlowResult:
        """Start over when the board refuses the stored key."""
        self.known = {key: entry_data[key] for key in (CONF_HOST, CONF_PORT)}
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask for the board's new key, unless it waits for one."""
        if user_input is None and await self._needs_no_key(self._get_reauth_entry().unique_id):
            return await self.async_step_reclaim()
        return await self._reenter("reauth_confirm", forms.KEY, user_input)

    async def async_step_reclaim(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Claim a board that was erased, and give it back what it had."""
        form = forms.with_tick(forms.CONFIRM, forms.CONF_RESTORE)
        return await self._reenter("reclaim", form, user_input)

    async def _reenter(
        self, step_id: str, form: probatio.Schema, user_input: Json | None
    ) -> ConfigFlowResult:
        if user_input is None:
            return self.show(step_id, form)
        entry = self._get_reauth_entry()
        try:
            await self.enter(self.with_entered(user_input), entry.unique_id)
        except KeyNeededError as error:
            return self.show("reauth_confirm", forms.KEY, error=error)
        except BoardError as error:
            return self.show(step_id, form, user_input, error)
        if user_input.get(forms.CONF_RESTORE) and not self.present.strips:
            self.job = await self.job_for(entry)
            return await self.async_step_replace({})
        return self.async_update_reload_and_abort(entry, data=self.data)

    async def async_step_reconfigure(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Change the board's address or Wi-Fi, show its secrets, or name its replacement."""
        entry = self._get_reconfigure_entry()
        self.known = dict(entry.data)
        if user_input is None:
            return self.show("reconfigure", forms.RECONFIGURE)
        try:
            if user_input.get(forms.CONF_SECRETS):
                return self._show_secrets(entry)
            if (network := user_input.get(forms.CONF_WIFI, {})).get(forms.CONF_SSID):
                return await self._change_wifi(entry, network)
            return await self._change_address(entry, user_input)
        except BoardError as error:
            return self.show("reconfigure", forms.RECONFIGURE, user_input, error)

    def _show_secrets(self, entry: ConfigEntry) -> ConfigFlowResult:
        """Only administrators can open a config flow."""
        key = entry.data[CONF_API_KEY]
        secrets = {
            "key": key,
            "network": HOSTNAME_PREFIX + str(entry.unique_id).replace(":", "")[6:],
            "password": keys.rescue_password(key),
        }
        return self.async_abort(reason="secrets", description_placeholders=secrets)

    async def _change_address(self, entry: ConfigEntry, user_input: Json) -> ConfigFlowResult:
        data = self.with_entered(user_input)
        try:
            await self.enter(data, entry.unique_id)
        except WrongBoardError as error:
            mac = error.placeholders["mac"]
            other = self.hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
            if is_connected(entry):
                raise
            if other is not None and other.source != SOURCE_IGNORE:
                return self.async_abort(reason="heir_has_entry")
            if other is not None:
                await self.hass.config_entries.async_remove(other.entry_id)
            await self._enter_heir(data, mac, typed_key=bool(user_input.get(CONF_API_KEY)))
            self.job = await self.job_for(entry)
            return await self.async_step_replace()
        return self.async_update_reload_and_abort(entry, data=self.data)

    async def _enter_heir(self, data: Json, mac: str, *, typed_key: bool) -> None:
        """It may have been flashed from the same settings file, and so with the old key."""
        try:
            await self.enter(data, mac)
        except WrongKeyError:
            if typed_key:
                raise
            await self.enter(data | {CONF_API_KEY: ""}, mac)

    async def _change_wifi(self, entry: ConfigEntry, network: Json) -> ConfigFlowResult:
        if not is_connected(entry):
            raise NotDeliveredError(board=entry.title)
        board = entry.runtime_data.board
        request = {"ssid": network[forms.CONF_SSID], "password": network.get(CONF_PASSWORD, "")}
        await board.call("set_wifi", request)
        self._wifi_trial = self.hass.async_create_background_task(
            wifi.outcome(board), f"{DOMAIN} {board.mac} Wi-Fi"
        )
        return await self.async_step_wifi_trial()

    async def async_step_wifi_trial(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Wait while the board tries the new network."""
        if self._wifi_trial.done():
            return self.async_show_progress_done(next_step_id="wifi_outcome")
        return self.async_show_progress(
            step_id="wifi_trial", progress_action="wifi_trial", progress_task=self._wifi_trial
        )

    async def async_step_wifi_outcome(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Say which network the board is on."""
        return self.async_abort(reason=self._wifi_trial.result())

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
