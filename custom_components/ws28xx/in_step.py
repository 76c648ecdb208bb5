"""Sets the clock by which a board keeps its effects in step with other boards."""

import asyncio
import time
from datetime import datetime, timedelta
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval

from .board import Board
from .const import DOMAIN, LOGGER
from .errors import BoardError

# Clocks that are 50 ppm apart part by 6 ms in this time, until the boards have learnt that.
INTERVAL = timedelta(minutes=2)
READINGS = 4


class _Reading(NamedTuple):
    """The board's counter read `ticks_ms` within `doubt_ms` of our `time_ms`."""

    doubt_ms: int
    ticks_ms: int
    time_ms: int


@callback
def keep_in_step(hass: HomeAssistant, entry: ConfigEntry, board: Board) -> None:
    """Set the clock now, whenever the board returns or changes, and on a timer."""
    turn = asyncio.Lock()

    async def run() -> None:
        async with turn:
            try:
                best = min([await _read(board) for _ in range(READINGS)])
                await board.call("sync_clock", best._asdict())
            except BoardError as error:
                LOGGER.debug("Could not set the clock of %s: %r", entry.title, error)

    @callback
    def start(_now: datetime | None = None) -> None:
        if board.description.settings.get("in_step") and board.has_action("sync_clock"):
            entry.async_create_background_task(hass, run(), f"{DOMAIN} {board.mac} clock")

    start()
    entry.async_on_unload(board.listen(start))
    entry.async_on_unload(async_track_time_interval(hass, start, INTERVAL, cancel_on_shutdown=True))


async def _read(board: Board) -> _Reading:
    # The wall clock, because that is the same after a restart of Home Assistant's computer.
    sent_s = time.time()
    ticks_ms = (await board.read("sync_clock"))["ticks_ms"]
    half_s = (time.time() - sent_s) / 2
    return _Reading(round(1000 * abs(half_s)), ticks_ms, round(1000 * (sent_s + half_s)))
