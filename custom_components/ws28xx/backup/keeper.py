"""Keeps a board's backup fresh, and notices when the board has lost what was in it."""

import asyncio
import base64
import hashlib
import time
from datetime import datetime, timedelta

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_API_KEY
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval

from ..board import Board
from ..const import DOMAIN, LOGGER, Json
from ..description import Description
from ..errors import BoardError, NotDeliveredError, RefusedError
from ..issues import report_lost
from . import effects
from .archive import Archive, Backup, Lights, Place, lights_in
from .registry import Registrations

# Another client can save over a look without the board's announcing it.
REFRESH_INTERVAL = timedelta(days=1)


class Keeper:
    """Sees each description of a board before its entities do."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, board: Board, archive: Archive
    ) -> None:
        """Follow the board from its first session on."""
        self.archive = archive
        self._hass = hass
        self._entry = entry
        self._board = board
        self._registrations = Registrations(hass, entry)
        self._has_entities = False
        self._fresh_looks: set[str] = set()
        self._reading = asyncio.Lock()
        self._key_hash = hashlib.sha256(entry.data[CONF_API_KEY].encode()).hexdigest()[:16]
        board.review = self._review
        board.on_look_saved = self._on_look_saved

    async def start(self) -> None:
        """Call when the entry is about to make its entities."""
        if self.archive.key_hash is None:
            self.archive.key_hash = self._key_hash
            await self.archive.save()
        self._has_entities = True
        self._entry.async_on_unload(self._board.listen(self._read_looks_soon))
        self._entry.async_on_unload(
            async_track_time_interval(self._hass, self.refresh, REFRESH_INTERVAL)
        )
        self._read_looks_soon()
        self._report()

    async def refresh(self, _now: datetime | None = None) -> None:
        """Read every look anew."""
        self._fresh_looks.clear()
        await self._read_looks()

    async def discard(self, number: str) -> None:
        """Give up a lost backup, and the entities that wait for it."""
        self._discard(number)
        await self.archive.save()
        self._report()

    async def _review(self, description: Description, after_absence: bool) -> None:
        archive = self.archive
        before, now = lights_in(archive.current.settings), lights_in(description.settings)
        stored = (archive.current.settings, set(archive.current.looks), archive.key_hash)
        waiting = self._waiting()
        is_upheaval = (
            archive.restoring
            or (after_absence and self._has_started_anew(description))
            # `ws28xx restore` has put a lost light in the place of another.
            or any(now.get(at) == names != before.get(at, names) for _, at, names in waiting)
        )
        if is_upheaval:
            self._start_anew(before, now)
        else:
            known_ids = {place[-1] for place in before}
            self._bring_back({at: names for at, names in now.items() if at[-1] not in known_ids})

        kept = archive.current.looks.keys() & description.summary["looks"]
        self._fresh_looks &= kept
        looks = {name: look for name, look in archive.current.looks.items() if name in kept}
        own = effects.still_there(archive.current.effects, description)
        has_fewer = own != archive.current.effects
        archive.current = Backup(description.settings, looks, own)
        archive.key_hash = self._key_hash
        returned = [number for number, lost in archive.lost.items() if lost.is_on(description)]
        for number in returned:
            self._discard(number)
        differs = has_fewer or stored != (description.settings, kept, self._key_hash)
        if is_upheaval or returned or differs:
            await archive.save()
        self._report()

    def _has_started_anew(self, description: Description) -> bool:
        """Return whether a board's changes look like an erasure or damage, and not like edits."""
        backup, settings = self.archive.current, description.settings
        before, now = lights_in(backup.settings), lights_in(settings)
        return (
            self.archive.key_hash not in (None, self._key_hash)
            or settings.get("next_id", 1) < backup.settings.get("next_id", 1)
            or bool(before and not now)
            or bool(backup.looks and not description.summary["looks"])
            or bool(backup.effects and description.summary.get("own_effects") == {})
            or any(before.get(at, name) != name in before.values() for at, name in now.items())
        )

    def _start_anew(self, before: Lights, now: Lights) -> None:
        """Ids have lost their meaning, so from here a light is known by its name."""
        archive = self.archive
        leaving = [place for place, names in before.items() if now.get(place) != names]
        if leaving and self._has_entities:
            self._hass.config_entries.async_schedule_reload(self._entry.entry_id)
            raise NotDeliveredError(board=self._entry.title)
        number = archive.add_lost(archive.current)
        for place in leaving:
            self._registrations.set_aside(number, place)
        self._registrations.forget_removed_lights()
        self._bring_back({at: names for at, names in now.items() if before.get(at) != names})
        if archive.restoring:  # Its owner has agreed to give up what was there.
            self._discard(number)
        archive.restoring = False
        archive.ids_since = time.time()
        self._fresh_looks.clear()

    def _waiting(self) -> list[tuple[str, Place, tuple[str, ...]]]:
        """Return the number of the backup, the place and the names of each light set aside."""
        return [
            (number, place, names)
            for number, lost in self.archive.lost.items()
            for place, names in lights_in(lost.settings).items()
            if self._registrations.is_set_aside(number, place)
        ]

    def _bring_back(self, arrived: Lights) -> None:
        places = {names: place for place, names in arrived.items()}
        for number, place, names in self._waiting():
            # A segment's device cannot leave its strip's.
            strip_waits = len(place) > 1 and self._registrations.is_set_aside(number, place[:1])
            if names in places and not strip_waits:
                self._registrations.bring_back(number, place, places.pop(names))

    def _discard(self, number: str) -> None:
        self._registrations.discard(number)
        self.archive.lost.pop(number, None)

    def _report(self) -> None:
        report_lost(self._hass, self._entry, list(self.archive.lost))

    @callback
    def _on_look_saved(self, name: str) -> None:
        self._fresh_looks = {look for look in self._fresh_looks if look.lower() != name.lower()}
        self._read_looks_soon()

    @callback
    def _read_looks_soon(self) -> None:
        if self._stale_look() is not None or self._stale_effects():
            self._entry.async_create_background_task(
                self._hass, self._read_looks(), f"{DOMAIN} {self._board.mac} backup"
            )

    def _stale_look(self) -> str | None:
        looks: list[str] = self._board.description.summary["looks"] if self._board.connected else []
        return next((name for name in looks if name not in self._fresh_looks), None)

    def _stale_effects(self) -> list[str]:
        if not self._board.connected:
            return []
        return effects.outdated(self.archive.current.effects, self._board.description)

    async def _read_effects(self) -> None:
        for name in self._stale_effects():
            try:
                effect = await effects.export(self._board, name)
            except BoardError as error:
                LOGGER.debug("No backup of an effect of %s: %s", self._entry.title, error)
            else:
                self.archive.current.effects[name] = effect
                await self.archive.save()

    async def _read_looks(self) -> None:
        async with self._reading:
            await self._read_effects()
            while (name := self._stale_look()) is not None:
                self._fresh_looks.add(name)
                try:
                    look = await self._export(name)
                except BoardError as error:
                    LOGGER.debug("No backup of a look of %s: %s", self._entry.title, error)
                    if isinstance(error, RefusedError):
                        continue  # One bad look must not cost the others.
                    self._fresh_looks.discard(name)
                    return
                if look != self.archive.current.looks.get(name):
                    self.archive.current.looks[name] = look
                    await self.archive.save()

    async def _export(self, name: str) -> Json:
        pixels = b""
        while True:
            page = await self._board.read("export_look", {"name": name, "start": len(pixels) // 3})
            pixels += base64.b64decode(page["data"])
            if not page["data"] or len(pixels) >= 3 * page["look"]["pixels"]:
                return {"look": page["look"], "data": base64.b64encode(pixels).decode()}
