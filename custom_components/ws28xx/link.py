"""Keeps a board connected, at whatever address it has today.

aioesphomeapi's own `ReconnectLogic` backs off to a minute and knows one address only.
"""

import asyncio

from homeassistant.config_entries import SOURCE_REAUTH, ConfigEntry
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from .board import Board
from .connection import Address, Connection, has_mdns
from .const import DOMAIN, LOGGER
from .errors import BoardError, CannotConnectError, FirmwareError, WrongBoardError, WrongKeyError
from .issues import report_firmware

RETRY_S = 2
# Each attempt costs an incompatible board a whole key exchange.
FIRMWARE_RETRY_S = 10

_SIGHTING: SignalTypeFormat[Address] = SignalTypeFormat(DOMAIN + "_sighting_{}")


@callback
def report_sighting(hass: HomeAssistant, mac: str, address: Address) -> None:
    """Pass on a hint that a board is at an address. It is believed once the key works there."""
    async_dispatcher_send(hass, _SIGHTING.format(mac), address)


class Link:
    """Opens sessions for a `Board`, one after the other, for as long as its entry is loaded."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, board: Board) -> None:
        """Prepare; nothing is opened yet."""
        self._hass = hass
        self._entry = entry
        self._board = board
        self._connection: Connection | None = None
        self._sighting: Address | None = None
        self._failure: BoardError | None = None
        entry.async_on_unload(self.close)
        entry.async_on_unload(
            async_dispatcher_connect(hass, _SIGHTING.format(board.mac), self._on_sighting)
        )

    async def connect(self) -> None:
        """Make one attempt at the configured address, or raise a `BoardError`."""
        await self._connect_to(self._configured_address())

    async def keep_connected(self) -> None:
        """Reconnect whenever the session ends, until cancelled."""
        while True:
            if self._connection is not None:
                await self._connection.closed.wait()
                self._connection = None
                self._board.detach()
                self.note_failure(CannotConnectError(host=self._configured_address().host))
            outdated = isinstance(self._failure, FirmwareError)
            await asyncio.sleep(FIRMWARE_RETRY_S if outdated else RETRY_S)
            try:
                await self._search()
            except Exception:
                # Whatever went wrong, giving up would leave the board unavailable for good.
                LOGGER.exception("Unexpected answer from %s", self._entry.title)
                await asyncio.sleep(FIRMWARE_RETRY_S)

    @callback
    def note_failure(self, error: BoardError) -> None:
        """Tell the user once why the board is away."""
        if type(error) is not type(self._failure):
            LOGGER.info("%s is unavailable: %s", self._entry.title, error)
            if isinstance(error, WrongKeyError):
                self._entry.async_start_reauth(self._hass)
        self._failure = error

    @callback
    def close(self) -> None:
        """End the session, if there is one."""
        if self._connection is not None:
            self._connection.close()

    async def _search(self) -> None:
        configured = self._configured_address()
        try:
            await self._connect_to(configured)
        except BoardError as error:
            self.note_failure(error)
        else:
            return
        for address in self._other_addresses(configured):
            try:
                await self._connect_to(address)
            except WrongKeyError:
                # It was erased, and has moved too.
                data = {CONF_HOST: address.host, CONF_PORT: address.port}
                self._entry.async_start_reauth(self._hass, data=data)
                continue
            except BoardError:
                continue
            return

    def _other_addresses(self, configured: Address) -> list[Address]:
        addresses = [self._sighting] if self._sighting else []
        if has_mdns(self._hass):
            addresses.append(configured._replace(host=f"{self._board.description.hostname}.local"))
        return [address for address in addresses if address != configured]

    async def _connect_to(self, address: Address) -> None:
        hass, entry = self._hass, self._entry
        try:
            connection = await Connection.open(
                hass, address, entry.data[CONF_API_KEY], self._board.mac
            )
        except WrongBoardError as error:
            # Two boards that swapped addresses find each other's this way.
            report_sighting(hass, error.placeholders["mac"], address)
            raise
        except FirmwareError as error:
            report_firmware(hass, entry, error)
            raise
        self._keep_address(address, connection.ip_address)
        try:
            await self._board.attach(connection)
        except BaseException:
            connection.close()
            self._board.detach()
            raise
        self._connection = connection
        self._note_success()

    def _note_success(self) -> None:
        hass, entry = self._hass, self._entry
        if self._failure is not None:
            LOGGER.info("%s is back", entry.title)
        self._failure = self._sighting = None
        report_firmware(hass, entry, None)
        for flow in list(entry.async_get_active_flows(hass, {SOURCE_REAUTH})):
            hass.config_entries.flow.async_abort(flow["flow_id"])

    def _keep_address(self, address: Address, ip_address: str) -> None:
        hass, entry = self._hass, self._entry
        if address != self._configured_address():
            LOGGER.info("%s has moved to %s", entry.title, ip_address)
            hass.config_entries.async_update_entry(
                entry, data={**entry.data, CONF_HOST: ip_address, CONF_PORT: address.port}
            )

    def _configured_address(self) -> Address:
        return Address(self._entry.data[CONF_HOST], self._entry.data[CONF_PORT])

    @callback
    def _on_sighting(self, address: Address) -> None:
        self._sighting = address
