"""Keeps snapshots: every one that is in use, and a bounded number of others."""

import re
import zlib
from base64 import b64decode, b64encode
from collections import Counter
from dataclasses import asdict

from homeassistant.components.homeassistant.scene import HomeAssistantScene
from homeassistant.components.scene import DATA_COMPONENT as SCENES
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER, Json
from .snapshot import TOKEN_DIGITS, TOKEN_PREFIX, Snapshot

DATA_SNAPSHOTS: HassKey[SnapshotStore] = HassKey(f"{DOMAIN}_snapshots")
STORE_VERSION = 1

# Besides those in use: the latest that lights have shown, and the latest that scenes have held.
# The second kind outlasts a scenes.yaml that fails to load, and serves callers of `scene.apply`
# that Home Assistant knows nothing of.
KEEP_SHOWN = 300
KEEP_HELD = 300
_PRUNE_EVERY = 50

_SAVE_HELD_S = 1
# Stopping Home Assistant saves too, so only a crash can lose these.
_SAVE_SHOWN_S = 3600

_TOKEN = re.compile(f"{TOKEN_PREFIX}[0-9a-f]{{{TOKEN_DIGITS}}}")


def scenes_of(hass: HomeAssistant) -> list[HomeAssistantScene]:
    """Return Home Assistant's own scenes. Those of other integrations live on their hubs."""
    entities = hass.data[SCENES].entities if SCENES in hass.data else ()
    return [scene for scene in entities if isinstance(scene, HomeAssistantScene)]


def tokens_in(value: object) -> list[str]:
    """Return the tokens anywhere in a configuration."""
    return _TOKEN.findall(repr(value))


class SnapshotStore:
    """One for all boards, so that a board's scenes outlast removing it and adding it again."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start empty."""
        # The tokens that lights carry now, and how many carry each.
        self.showing: Counter[str] = Counter()
        # By scene and then by group: the group's state, and the states that its members had.
        self.groups: dict[str, Json] = {}
        self._hass = hass
        self._store = Store[Json](hass, STORE_VERSION, f"{DOMAIN}.snapshots", atomic_writes=True)
        self._snapshots: dict[str, Snapshot] = {}
        self._held: dict[str, None] = {}
        self._paints: dict[str, bytes] = {}
        self._added = 0
        self._save_delay_s: float | None = None

    async def load(self) -> None:
        """Read what was saved. A damaged entry costs no other."""
        stored = await self._store.async_load() or {}
        self.groups = stored.get("groups", {})
        self._held = dict.fromkeys(stored.get("held", ()))
        for token, snapshot in stored.get("snapshots", {}).items():
            try:
                self._snapshots[token] = Snapshot.from_json(snapshot)
            except KeyError, TypeError, ValueError:
                LOGGER.warning("The stored snapshot %s is damaged", token)
        for fingerprint, packed in stored.get("paints", {}).items():
            try:
                self._paints[fingerprint] = zlib.decompress(b64decode(packed))
            except TypeError, ValueError, zlib.error:
                LOGGER.warning("The stored painting %s is damaged", fingerprint)

    def get(self, token: object) -> Snapshot | None:
        """Return the snapshot that a scene's attribute names, if it is one."""
        return self._snapshots.get(token) if isinstance(token, str) else None

    def paint(self, fingerprint: str) -> bytes | None:
        """Return the pixels of a painting."""
        return self._paints.get(fingerprint)

    @callback
    def put(self, token: str, snapshot: Snapshot) -> None:
        """Keep a snapshot as the latest."""
        if self._snapshots.pop(token, None) is None:
            self.save_within(_SAVE_SHOWN_S)
        self._snapshots[token] = snapshot
        self._added += 1
        if self._added >= _PRUNE_EVERY:
            self._prune()

    @callback
    def put_paint(self, fingerprint: str, pixels: bytes) -> None:
        """Keep the pixels that a snapshot names."""
        self._paints[fingerprint] = pixels
        is_held = any(self._snapshots[token].own.paint == fingerprint for token in self._known_held)
        self.save_within(_SAVE_HELD_S if is_held else _SAVE_SHOWN_S)

    @callback
    def hold(self, tokens: list[str]) -> None:
        """Note that a scene holds these."""
        for token in tokens:
            if token not in self._snapshots:
                continue
            if token not in self._held:
                self.save_within(_SAVE_HELD_S)
            self._held.pop(token, None)
            self._held[token] = None

    @callback
    def save_within(self, delay_s: float = _SAVE_HELD_S) -> None:
        """Save by then at the latest. The `Store` alone would put an earlier save off."""
        if self._save_delay_s is None or delay_s < self._save_delay_s:
            self._save_delay_s = delay_s
            self._store.async_delay_save(self._as_json, delay_s)

    @property
    def _known_held(self) -> list[str]:
        return [token for token in self._held if token in self._snapshots]

    def _in_use(self) -> set[str]:
        scenes = [
            dict(state.attributes)
            for scene in scenes_of(self._hass)
            for state in scene.scene_config.states.values()
        ]
        # These can hold a token in a call of `scene.apply` or `scene.create`.
        sequences = [
            getattr(entity, "raw_config", None)
            for domain in ("automation", "script")
            if domain in self._hass.data
            for entity in self._hass.data[domain].entities
        ]
        return {*self.showing, *tokens_in((scenes, sequences, self.groups))}

    def _prune(self) -> None:
        self._added = 0
        # While Home Assistant starts or stops, not all scenes are there to ask.
        if self._hass.state is not CoreState.running:
            return
        in_use = self._in_use()
        spare_held = [token for token in self._known_held if token not in in_use]
        dropped = set(spare_held[:-KEEP_HELD])
        self._held = dict.fromkeys(token for token in self._known_held if token not in dropped)
        spare = [each for each in self._snapshots if each not in in_use and each not in self._held]
        for token in spare[:-KEEP_SHOWN]:
            del self._snapshots[token]
        named = {snapshot.own.paint for snapshot in self._snapshots.values()}
        self._paints = {key: pixels for key, pixels in self._paints.items() if key in named}

    def _as_json(self) -> Json:
        self._save_delay_s = None
        self._prune()
        return {
            "snapshots": {token: asdict(each) for token, each in self._snapshots.items()},
            "paints": {
                fingerprint: b64encode(zlib.compress(pixels)).decode()
                for fingerprint, pixels in self._paints.items()
            },
            "held": list(self._held),
            "groups": self.groups,
        }
