"""A strip with its segments: the way that commands take to it, and the tokens of its lights."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import partial
from time import monotonic

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..board import Board
from ..const import DOMAIN, LOGGER, Json, LightPart
from ..description import Light
from ..errors import BoardError
from . import transfer
from .plan import Plan, Wish, plan_for
from .snapshot import Snapshot, segment_ids, take
from .store import DATA_SNAPSHOTS
from .tokens import Token

# The states of a strip and its segments come one by one. Those of another client's command have
# no answer to mark their end.
_GATHER_S = 0.05
_ECHO_S = 10
SETTLED = DOMAIN + "_settled_{}_{}"

type Call = tuple[int, Json]


@dataclass
class _Recall:
    """A scene that was carried out here. Home Assistant still makes its own calls for it."""

    context: Context
    echoes: list[Call]
    outcome: asyncio.Task[BoardError | None]
    until: float
    is_awaited: bool = False


class Strip:
    """Keeps commands and scenes in order, and knows what each light shows."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, board: Board, strip: Light) -> None:
        """Follow nothing until `describe` is called."""
        self.light = strip
        # The commands in hand by which it scales its parts. They stand for its segments' too.
        self.dimming: list[tuple[Context | None, Json]] = []
        self._hass = hass
        self._entry = entry
        self._board = board
        self._store = hass.data[DATA_SNAPSHOTS]
        self._tokens: defaultdict[int, Token] = defaultdict(partial(Token, self._store))
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._gathering: asyncio.TimerHandle | None = None
        self._turn = asyncio.Lock()
        self._reading = asyncio.Lock()
        self._action = ""
        self._recall: _Recall | None = None
        self._arriving: dict[int, Wish] = {}
        self._last_paints: dict[int, bytes] = {}

    @property
    def has_segments(self) -> bool:
        """Whether it is more than one light."""
        return bool(segment_ids(self.light))

    def token(self, light: Light) -> str | None:
        """Return the token of a light that is on."""
        return self._tokens[light.id].value

    def showing(self, light: Light) -> Snapshot | None:
        """Return what a light that is on shows."""
        return self._tokens[light.id].snapshot

    @callback
    def describe(self, strip: Light) -> None:
        """Follow the lights that the strip has now."""
        self._unsubscribe()
        self.light = strip
        self._subscriptions = [
            self._board.listen(self._on_state, LightPart.LIGHT.key(light_id))
            for light_id in (strip.id, *segment_ids(strip))
        ]
        self._take_snapshots()

    @callback
    def close(self) -> None:
        """Stop following, and give the tokens up."""
        self._unsubscribe()
        for token in self._tokens.values():
            token.follow(None, "")

    @callback
    def seal(self) -> None:
        """Fix what the tokens stand for, since a scene is being made."""
        if self._gathering:
            self._settle()
        # A scene that Home Assistant finds nothing to do for returns before it has arrived.
        for light_id, wish in self._arriving.items():
            shown = self._tokens[light_id].snapshot
            if shown and wish.snapshot and shown.standard == wish.snapshot.standard:
                self._tokens[light_id].follow(wish.snapshot, self._action)
                self._tell(light_id)
        for token in self._tokens.values():
            token.seal()

    @asynccontextmanager
    async def turn(self, action: str) -> AsyncIterator[None]:
        """Have the strip alone, so that no painting is lost before its snapshot is whole."""
        self._recall = None
        async with self._turn, self._changing(action):
            yield

    async def set_light(self, light: Light, request: Json, context: Context | None) -> None:
        """Send a command, unless it is one that the scene in hand has already covered."""
        recall = self._recall
        echo = light.id, {key: value for key, value in request.items() if key != "transition_ms"}
        if recall and recall.context == context and monotonic() < recall.until:  # noqa: SIM102
            if echo in recall.echoes:
                recall.echoes.remove(echo)
                recall.is_awaited = True
                if error := await asyncio.shield(recall.outcome):
                    raise error
                return
        if recall and recall.outcome.done():
            self._recall = None
        # It waits its turn but does not keep it, so that a room's commands travel together.
        async with self._turn:
            pass
        async with self._changing("set_light"):
            await self._board.call("set_light", {"light": light.id, **request})

    async def set_lights(self, changes: list[Json], timing: Json) -> None:
        """Make several changes as one fade."""
        async with self.turn("set_lights"):
            await transfer.send(self._board, changes, {}, timing)

    @callback
    def recall(
        self, wishes: dict[int, Wish], timing: Json, context: Context, echoes: list[Call]
    ) -> None:
        """Start to carry out a scene. `echoes` are the commands that it stands in for."""
        task = self._entry.async_create_task(
            self._hass, self._carry_out(wishes, timing), f"{DOMAIN} scene"
        )
        self._recall = recall = _Recall(context, echoes, task, monotonic() + _ECHO_S)
        task.add_done_callback(partial(self._log_unheard, recall))

    async def _carry_out(self, wishes: dict[int, Wish], timing: Json) -> BoardError | None:
        try:
            async with self._turn, self._changing("scene"):
                for token in self._tokens.values():
                    token.end_run()
                plan = plan_for(self.light, wishes, self.showing(self.light))
                palettes = self._board.description.summary["palettes"]
                for change in plan.changes:
                    if change.get("palette", "Default") not in palettes:  # deleted since
                        change["palette"] = "Default"
                plan.keep_to(self._board.description.summary["palettes"])
                self._arriving = wishes
                try:
                    await transfer.send(self._board, plan.changes, self._paints_for(plan), timing)
                finally:
                    self._arriving = {}
                    self._settle()
        except BoardError as error:
            return error
        return None

    def _log_unheard(self, recall: _Recall, task: asyncio.Task[BoardError | None]) -> None:
        if not task.cancelled() and task.result() and not recall.is_awaited:
            LOGGER.warning("A scene did not reach %s: %s", self.light.name, task.result())

    def _paints_for(self, plan: Plan) -> dict[int, bytes]:
        paints: dict[int, bytes] = {}
        for light_id, fingerprint in plan.paints.items():
            light = self._board.description.lights[light_id]
            showing = self.showing(light)
            if not paints and showing and showing.own.paint == fingerprint:
                continue
            if pixels := self._store.paint(fingerprint):
                paints[light_id] = transfer.stretched(pixels, light.pixels)
        return paints

    @asynccontextmanager
    async def _changing(self, action: str) -> AsyncIterator[None]:
        self._action = action
        try:
            yield
        finally:
            if self._gathering:
                self._settle()
            self._action = ""
        await self._read_paints()

    @callback
    def _on_state(self) -> None:
        if not self.has_segments:
            self._settle()
        elif self._gathering is None:
            self._gathering = self._hass.loop.call_later(_GATHER_S, self._settle)

    @callback
    def _settle(self) -> None:
        self._stop_gathering()
        self._take_snapshots()
        for light_id in (self.light.id, *segment_ids(self.light)):
            self._tell(light_id)

    def _tell(self, light_id: int) -> None:
        async_dispatcher_send(self._hass, SETTLED.format(self._entry.entry_id, light_id))

    def _take_snapshots(self) -> None:
        description = self._board.description
        for light_id in {self.light.id, *segment_ids(self.light), *self._tokens}:
            light = description.lights.get(light_id)
            is_ours = light is not None and light.strip["id"] == self.light.id
            looks = description.summary["looks"]
            snapshot = take(self._board.states, light, looks) if light and is_ours else None
            self._tokens[light_id].follow(snapshot, self._action)
        if not self._action and self._unread_paints():
            self._entry.async_create_background_task(
                self._hass, self._read_paints(), f"{DOMAIN} paint"
            )

    def _unread_paints(self) -> list[int]:
        paints = {
            light_id: token.snapshot.own.paint
            for light_id, token in self._tokens.items()
            if token.snapshot
        }
        return [each for each, paint in paints.items() if paint and not self._store.paint(paint)]

    async def _read_paints(self) -> None:
        if not self._unread_paints():
            return
        async with self._reading:
            for light_id in self._unread_paints():
                earlier = self._last_paints.get(light_id, b"")
                try:
                    pixels = await transfer.read_paint(self._board, light_id, earlier)
                except BoardError as error:
                    # The light's next state, or its board's return, tries again.
                    LOGGER.debug("Could not read the paint of %s: %s", self.light.name, error)
                    return
                self._last_paints[light_id] = pixels
                self._store.put_paint(transfer.fingerprint(pixels), pixels)

    def _stop_gathering(self) -> None:
        if self._gathering:
            self._gathering.cancel()
            self._gathering = None

    def _unsubscribe(self) -> None:
        self._stop_gathering()
        while self._subscriptions:
            self._subscriptions.pop()()
