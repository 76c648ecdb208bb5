"""Reads what a strip shows while somebody is looking, once for all who are."""

import asyncio
import base64
from collections.abc import Callable
from contextlib import suppress

import probatio
from homeassistant.components import websocket_api
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey

from ..board import Board
from ..const import DOMAIN, LOGGER, Json, LightPart
from ..errors import BoardError
from .picture import Picture, read_picture
from .target import Subscription, Target

GET_PIXELS = "get_pixels"
PICTURE_INTERVAL_S = 1 / 12
# A still strip is read now and then, because an alert or a stroke of paint changes no state.
STILL_INTERVAL_S = 0.5
RETRY_S = 2
# However long a picture takes, the board is left alone for this long before the next.
LEAST_REST_S = 0.01

FEEDS: HassKey[dict[tuple[Board, int], Feed]] = HassKey(f"{DOMAIN}_feeds")


class Feed:
    """Polls one strip from its first viewer to its last."""

    def __init__(self, hass: HomeAssistant, target: Target) -> None:
        """Start polling the strip that the target is, or is part of."""
        self._board = target.board
        self._strip_id: int = target.light.strip["id"]
        self._viewers: list[Callable[[Picture], None]] = []
        self._picture: Picture | None = None
        self._changed = asyncio.Event()
        self._feeds = hass.data[FEEDS]
        self._stop_listening = self._board.listen(
            callback(lambda: self._changed.set()), LightPart.LIGHT.key(self._strip_id)
        )
        self._task = target.entry.async_create_background_task(
            hass, self._poll(), f"{DOMAIN} pixels of {target.entity_id}", eager_start=False
        )

    @classmethod
    def join(
        cls, hass: HomeAssistant, target: Target, viewer: Callable[[Picture], None]
    ) -> CALLBACK_TYPE:
        """Give a viewer each picture, until the function that this returns is called."""
        feeds = hass.data.setdefault(FEEDS, {})
        key = target.board, target.light.strip["id"]
        feed = feeds[key] = feeds.get(key) or cls(hass, target)
        feed._viewers.append(viewer)
        return lambda: feed._leave(viewer)

    def _leave(self, viewer: Callable[[Picture], None]) -> None:
        self._viewers.remove(viewer)
        if not self._viewers:
            del self._feeds[self._board, self._strip_id]
            self._stop_listening()
            self._task.cancel()

    async def _poll(self) -> None:
        clock = asyncio.get_running_loop().time
        while True:
            self._changed.clear()
            began = clock()
            picture = await self._read()
            if picture is None:
                await asyncio.sleep(RETRY_S)
                continue
            for viewer in list(self._viewers):
                viewer(picture)
            await asyncio.sleep(max(began + PICTURE_INTERVAL_S - clock(), LEAST_REST_S))
            # Pixels that have just changed may be about to again, as under a brush.
            if not picture.is_moving and picture == self._picture:
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._changed.wait(), STILL_INTERVAL_S)
            self._picture = picture

    async def _read(self) -> Picture | None:
        strip = self._board.description.lights.get(self._strip_id)
        if strip is None or not self._board.has_action(GET_PIXELS):
            return None
        try:
            return await read_picture(
                strip,
                lambda start: self._board.read(GET_PIXELS, {"strip": strip.id, "start": start}),
            )
        except BoardError as error:
            LOGGER.debug("No picture of %s: %r", strip.name, error)
            return None


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/subscribe_pixels",
        probatio.Required("entity_id"): cv.entity_id,
    }
)
@callback
def subscribe_pixels(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Send a light's pixels whenever they differ. No state changes, so nothing is recorded."""
    if (subscription := Subscription.open(hass, connection, message)) is None:
        return
    target = subscription.target

    def event(picture: Picture) -> Json:
        first = target.light.settings.get("start", 0)
        end = first + target.light.pixels
        return {
            "colors": base64.b64encode(picture.colors[3 * first : 3 * end]).decode(),
            "levels": base64.b64encode(picture.levels[first:end]).decode(),
        }

    subscription.on_end(
        Feed.join(hass, target, lambda picture: subscription.send(lambda: event(picture)))
    )
