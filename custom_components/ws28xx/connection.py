"""One encrypted session with a board."""

import asyncio
import base64
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import NamedTuple, Self

from aioesphomeapi.client import APIClient
from aioesphomeapi.core import (
    APIConnectionError,
    BadMACAddressAPIError,
    EncryptionPlaintextAPIError,
    InvalidEncryptionKeyAPIError,
    ProtocolAPIError,
)
from aioesphomeapi.model import EntityState, UserService
from homeassistant.components import zeroconf
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.json import json_dumps
from homeassistant.util.json import json_loads_object

from .const import HOSTNAME_PREFIX, LOGGER, OLDEST_PROTOCOL, PROJECT_NAME, PROTOCOL, Json
from .errors import (
    BoardError,
    CannotConnectError,
    ClaimClosedError,
    FirmwareTooNewError,
    FirmwareTooOldError,
    NeedsUpdateError,
    NotDeliveredError,
    NotOursError,
    RefusedError,
    TooLargeError,
    WrongBoardError,
    WrongKeyError,
)

# The library waits a minute for each of these, which would hide a board's return as long.
REACH_TIMEOUT_S = 3
HANDSHAKE_TIMEOUT_S = 12
ACTION_TIMEOUT_S = 15
# A board that lost power closes nothing. Only a ping shows that its session is gone.
KEEPALIVE_S = 4
# A frame holds 65535 bytes, and a longer message would break the session.
MAX_ARGUMENT_BYTES = 65_000
# A board's memory is often short only while it serves another client or saves its state.
READ_ATTEMPTS = 3
READ_RETRY_S = 0.5
# A board that has announced a restart is gone by the first, and back by the second. That allows
# for its crashing on new settings and taking them back.
LEAVE_S = 5
RESTART_S = 90
RESTART_POLL_S = 1
_FIRST_INSTANT_S = 0.1
_ACTIONS_WITH_SECRETS = ("set_wifi",)


class Address(NamedTuple):
    """Where a board listens."""

    host: str
    port: int


def has_mdns(hass: HomeAssistant) -> bool:
    """Return whether Home Assistant runs its mDNS client."""
    return zeroconf.DOMAIN in hass.config.components


class Connection:
    """A session that has proved the key, the board's identity and its protocol version."""

    mac: str
    hostname: str
    ip_address: str
    is_unclaimed = False

    def __init__(self, client: APIClient) -> None:
        """Wrap a client that is not connected yet. Use `open`."""
        self.closed = asyncio.Event()
        self._client = client
        self._actions: dict[str, UserService] = {}
        self._deadlines: set[asyncio.Timeout] = set()

    @classmethod
    async def open(
        cls,
        hass: HomeAssistant,
        address: Address,
        api_key: str,
        mac: str | None,
        *,
        may_be_unclaimed: bool = False,
    ) -> Self:
        """Connect, or raise a `BoardError`. With `mac`, no other board is accepted."""
        connection = cls(
            APIClient(
                address.host,
                address.port,
                client_info="Home Assistant ws28xx",
                keepalive=KEEPALIVE_S,
                zeroconf_instance=(
                    zeroconf.async_get_async_zeroconf(hass) if has_mdns(hass) else None
                ),
                noise_psk=api_key,
                expected_mac=mac and mac.replace(":", ""),
                timezone=hass.config.time_zone,
                provide_time=False,
            )
        )
        try:
            await connection._introduce(address.host, mac)
            if connection.is_unclaimed and not may_be_unclaimed:
                raise WrongKeyError(host=address.host, mac=connection.mac)
        except BaseException:
            connection.close()
            raise
        return connection

    @classmethod
    async def open_after_restart(
        cls, hass: HomeAssistant, address: Address, api_key: str, mac: str
    ) -> Self:
        """Like `open`, for a board that is starting, perhaps with a key that it has just got."""
        deadline = hass.loop.time() + RESTART_S
        while True:
            try:
                return await cls.open(hass, address, api_key, mac)
            except CannotConnectError, NotDeliveredError, WrongKeyError:
                if hass.loop.time() > deadline:
                    raise
            await asyncio.sleep(RESTART_POLL_S)

    async def _introduce(self, host: str, expected_mac: str | None) -> None:
        client = self._client
        try:
            async with asyncio.timeout(REACH_TIMEOUT_S):
                await client.start_resolve_host(self._on_stop, log_errors=False)
                await client.start_connection()
            self.ip_address = client.connected_address or host
            async with asyncio.timeout(HANDSHAKE_TIMEOUT_S):
                await _shake_hands(client)
                device, _, actions = await client.device_info_and_list_entities()
        except (APIConnectionError, TimeoutError) as error:
            LOGGER.debug("No session with %s: %r", host, error)
            raise _explain(error, host) from error

        self.mac = format_mac(device.mac_address)
        self.hostname = device.name
        self._actions = {action.name: action for action in actions}
        if expected_mac not in (None, self.mac):
            raise WrongBoardError(host=host, mac=self.mac)
        if device.project_name != PROJECT_NAME:
            raise NotOursError(host=host)
        if not actions:
            if not device.api_encryption_provisionable:
                raise ClaimClosedError(host=host)
            self.is_unclaimed = True
            return
        protocol = (await self.read("describe"))["protocol"] if "describe" in self._actions else 0
        if not OLDEST_PROTOCOL <= protocol <= PROTOCOL:
            mismatch = FirmwareTooOldError if protocol < PROTOCOL else FirmwareTooNewError
            raise mismatch(host=host, firmware=device.project_version)

    async def give_key(self, api_key: str) -> None:
        """Claim an unclaimed board. As in ESPHome, the key travels as base64."""
        try:
            with self._unlogged():
                is_taken = await self._client.noise_encryption_set_key(api_key.encode())
        except APIConnectionError as error:
            raise NotDeliveredError(board=self.hostname) from error
        if not is_taken:
            raise ClaimClosedError(host=self.ip_address)

    def subscribe(self, on_state: Callable[[EntityState], None]) -> None:
        """Receive every state now, and again whenever it changes."""
        try:
            self._client.subscribe_states(on_state)
        except APIConnectionError as error:
            raise NotDeliveredError(board=self.hostname) from error

    def has_action(self, action: str) -> bool:
        """Return whether the board's firmware lists an action."""
        return action in self._actions

    async def call(self, action: str, request: Json | None = None, data: bytes = b"") -> Json:
        """Run an action and return its answer. The states that it changed have arrived by then."""
        if not self.has_action(action):
            raise NeedsUpdateError(board=self.hostname)
        arguments = {"request": json_dumps(request or {}), "data": base64.b64encode(data).decode()}
        if sum(len(argument.encode()) for argument in arguments.values()) > MAX_ARGUMENT_BYTES:
            raise TooLargeError
        try:
            async with asyncio.timeout(ACTION_TIMEOUT_S) as deadline:
                self._deadlines.add(deadline)
                try:
                    with self._unlogged() if action in _ACTIONS_WITH_SECRETS else nullcontext():
                        response = await self._client.execute_service(
                            self._actions[action], dict(arguments), return_response=True
                        )
                finally:
                    self._deadlines.discard(deadline)
        except (APIConnectionError, TimeoutError) as error:
            raise NotDeliveredError(board=self.hostname) from error

        assert response is not None
        answer: Json = json_loads_object(response.response_data or b"{}")
        if not response.success:
            raise RefusedError(
                response.error_message, answer.get("error", "internal"), answer.get("path", [])
            )
        return answer

    async def read(self, action: str, request: Json | None = None) -> Json:
        """Run an action that changes nothing, again if the board is short of memory."""
        for _ in range(READ_ATTEMPTS - 1):
            try:
                return await self.call(action, request)
            except RefusedError as refusal:
                if refusal.code != "no_memory":
                    raise
            await asyncio.sleep(READ_RETRY_S)
        return await self.call(action, request)

    async def see_off(self) -> None:
        """End the session with a board that is about to restart, and may not close it."""
        with suppress(TimeoutError):
            async with asyncio.timeout(LEAVE_S):
                await self.closed.wait()
        self.close()

    def close(self) -> None:
        """End the session at once."""
        self._client.force_disconnect()

    @contextmanager
    def _unlogged(self) -> Iterator[None]:
        """The library's debug log has every message in full, and goes into bug reports."""
        self._client.set_debug(False)
        try:
            yield
        finally:
            self._client.set_debug(logging.getLogger("aioesphomeapi").isEnabledFor(logging.DEBUG))

    async def _on_stop(self, _expected: bool) -> None:
        self.closed.set()
        # The library would leave these callers waiting for an answer that cannot come.
        for deadline in self._deadlines:
            if not deadline.expired():
                deadline.reschedule(0)


async def _shake_hands(client: APIClient) -> None:
    """Cancelled in its first instant, the library's handshake leaves an error for the log."""
    handshake = asyncio.create_task(client.finish_connection())
    try:
        await asyncio.wait([handshake])
    except asyncio.CancelledError:
        await asyncio.wait([handshake], timeout=_FIRST_INSTANT_S)
        handshake.cancel()
        await asyncio.gather(handshake, return_exceptions=True)
        raise
    handshake.result()


def _explain(error: Exception, host: str) -> BoardError:
    """Say what a failed attempt to connect means to the user."""
    match error:
        case BadMACAddressAPIError():
            return WrongBoardError(host=host, mac=format_mac(error.received_mac))
        case InvalidEncryptionKeyAPIError(received_name=str(name)):
            if not name.startswith(HOSTNAME_PREFIX):
                return NotOursError(host=host)
            return WrongKeyError(host=host, mac=format_mac(error.received_mac or ""))
        case EncryptionPlaintextAPIError() | ProtocolAPIError():
            return NotOursError(host=host)
        case _:
            return CannotConnectError(host=host)
