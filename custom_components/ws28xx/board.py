"""A board as the entities see it: its description, its states and its actions."""

import asyncio
from collections.abc import Awaitable, Callable
from copy import deepcopy
from dataclasses import asdict, replace

from aioesphomeapi import EntityState, SensorState
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send

from .connection import RESTART_S, Connection
from .const import DOMAIN, LOGGER, REVISION_KEY, Json
from .description import Description, description_cache
from .errors import NotDeliveredError, RefusedError, TakenBackError


class Board:
    """Mirrors one board. It changes only when the board says so."""

    description: Description
    # Both are the backup's. `review` sees each description first, and whether the board may have
    # changed unseen.
    review: Callable[[Description, bool], Awaitable[None]]
    on_look_saved: Callable[[str], None]

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Start with no connection and no description."""
        assert entry.unique_id is not None
        self.mac = entry.unique_id
        self.states: dict[int, EntityState] = {}
        self._hass = hass
        self._entry = entry
        self._connection: Connection | None = None
        self._cache = description_cache(hass, entry.entry_id)
        self._describing = asyncio.Lock()
        self._editing = asyncio.Lock()
        self._awaited_settings: Json | None = None

    @property
    def connected(self) -> bool:
        """Whether actions can be delivered."""
        return self._connection is not None

    def has_action(self, action: str) -> bool:
        """Return whether the board is connected, and its firmware has an action."""
        return self._connection is not None and self._connection.has_action(action)

    async def load_cache(self) -> bool:
        """Take the description from the last run, and return whether there was one."""
        if (cached := await self._cache.async_load()) is None:
            return False
        self.description = Description(**cached)
        return True

    async def attach(self, connection: Connection) -> None:
        """Start mirroring over a new session."""
        self.states.clear()
        connection.subscribe(self._on_state)
        description = await Description.read(connection, self._known())
        await self.review(description, description.settings != self._awaited_settings)
        self._connection = connection
        await self._adopt(description)
        await self._follow_revision()

    @callback
    def detach(self) -> None:
        """Note that the session has ended."""
        self._connection = None
        self._notify(None)

    @callback
    def listen(self, listener: Callable[[], None], key: int | None = None) -> CALLBACK_TYPE:
        """Follow the state with that API key, or else the description and the connection."""
        return async_dispatcher_connect(self._hass, self._signal(key), listener)

    async def call(self, action: str, request: Json | None = None, data: bytes = b"") -> Json:
        """Run an action on the board. Entities show its result by the time this returns."""
        session = self._session()
        answer = await session.call(action, request, data)
        if action == "set_settings" and answer.get("restarting"):
            await self._await_restart(session, answer["settings"])
        await self._follow_revision()
        if request and action in ("save_look", "import_look"):
            # Saving over a look leaves the revision as it is.
            self.on_look_saved(request.get("look", request)["name"])
        return answer

    async def read(self, action: str, request: Json | None = None) -> Json:
        """Run an action that changes nothing."""
        return await self._session().read(action, request)

    async def refresh_hardware(self) -> None:
        """Read the chips and pins anew. Firmware that its owner has changed keeps its version."""
        hardware = await self.read("get_hardware")
        await self._adopt(replace(self.description, hardware=hardware))

    async def edit_settings(self, edit: Callable[[Json], None]) -> list[str]:
        """Let `edit` change the board's settings in place, and return the board's warnings."""
        async with self._editing:
            try:
                return await self._send_settings(edit)
            except RefusedError as refusal:
                if refusal.code != "conflict":
                    raise
            # Another client got in first. Its change has been announced, so build on it.
            return await self._send_settings(edit)

    async def _send_settings(self, edit: Callable[[Json], None]) -> list[str]:
        await self._follow_revision()
        settings = deepcopy(self.description.settings)
        edit(settings)
        request = {"settings": settings, "revision": self.description.revision}
        return list((await self.call("set_settings", request))["warnings"])

    async def _await_restart(self, session: Connection, settings: Json) -> None:
        """Return once the board is back, and runs on the settings that it restarted for."""
        self._awaited_settings = settings
        is_back = asyncio.Event()

        @callback
        def look() -> None:
            if self._connection not in (None, session):
                is_back.set()

        stop_listening = self.listen(look)
        try:
            await session.see_off()
            async with asyncio.timeout(RESTART_S):
                await is_back.wait()
        except TimeoutError as error:
            raise NotDeliveredError(board=self._entry.title) from error
        finally:
            stop_listening()
            self._awaited_settings = None
        if self.description.settings != settings:
            raise TakenBackError

    def _known(self) -> Description | None:
        return getattr(self, "description", None)

    def _session(self) -> Connection:
        if self._connection is None:
            raise NotDeliveredError(board=self._entry.title)
        return self._connection

    @callback
    def _on_state(self, state: EntityState) -> None:
        self.states[state.key] = state
        self._notify(state.key)
        if state.key == REVISION_KEY and self._is_stale():
            self._entry.async_create_background_task(
                self._hass, self._follow_other_client(), f"{DOMAIN} {self.mac} describe"
            )

    def _is_stale(self) -> bool:
        announced = self.states.get(REVISION_KEY)
        return (
            self.connected
            and isinstance(announced, SensorState)
            and announced.state != self.description.revision
        )

    async def _follow_revision(self) -> None:
        if not (self._is_stale() or self._describing.locked()):
            return
        async with self._describing:
            if self._is_stale():
                description = await Description.read(self._session(), self.description)
                await self.review(description, False)
                await self._adopt(description)

    async def _follow_other_client(self) -> None:
        try:
            await self._follow_revision()
        except Exception as error:
            LOGGER.debug("Could not read the new description of %s: %r", self._entry.title, error)
            # The next session starts by reading it, and reports what is wrong.
            if self._connection is not None:
                self._connection.close()

    async def _adopt(self, description: Description) -> None:
        changed = description != self._known()
        self.description = description
        self._notify(None)
        if changed:
            await self._cache.async_save(asdict(description))

    def _signal(self, key: int | None) -> str:
        return f"{DOMAIN}_{self._entry.entry_id}_{key}"

    def _notify(self, key: int | None) -> None:
        async_dispatcher_send(self._hass, self._signal(key))
