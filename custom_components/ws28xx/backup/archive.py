"""What is stored of one board: what it holds now, and what it has lost."""

from dataclasses import asdict, dataclass, field
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, Json
from ..description import Description, description_cache

STORE_VERSION = 1

type Place = tuple[int, ...]
"""A strip's id, or a strip's and then its segment's."""

type Lights = dict[Place, tuple[str, ...]]
"""Lights, each with the names that go with the ids of its place."""


def lights_in(settings: Json) -> Lights:
    """Return the strips and segments of a settings object. Its inputs count as lights here."""
    lights: Lights = {}
    for strip in settings.get("strips", []):
        lights[strip["id"],] = (strip["name"],)
        for segment in strip.get("segments", []):
            lights[strip["id"], segment["id"]] = (strip["name"], segment["name"])
    for each in settings.get("inputs", []):
        lights[each["id"],] = ("input", each["kind"], each["name"])
    return lights


@dataclass
class Backup:
    """A board's settings, with no Wi-Fi and no key, and each look's `look` and base64 `data`."""

    settings: Json = field(default_factory=dict)
    looks: dict[str, Json] = field(default_factory=dict)
    # The user's own effects: each one's `source`, its `digest`, and why it is `off`, if it is.
    effects: dict[str, Json] = field(default_factory=dict)

    @property
    def strips(self) -> list[Json]:
        """The strips' settings."""
        return list(self.settings.get("strips", []))

    def is_on(self, board: Description) -> bool:
        """Return whether a board has all that its owner would miss of this."""
        return (
            all(
                each in board.settings.get(kind, [])
                for kind in ("strips", "inputs")
                for each in self.settings.get(kind, [])
            )
            and ("max_current_ma" in board.settings or "max_current_ma" not in self.settings)
            and self.settings.get("palettes", {}).keys() <= set(board.settings.get("palettes", ()))
            and self.looks.keys() <= set(board.summary["looks"])
            and self.effects.keys() <= set(board.summary.get("own_effects", ()))
        )


@dataclass
class Archive:
    """The stored form. Only one may be open for a board, so flows unload its entry first."""

    store: Store[Json]
    current: Backup
    # By a number that the unique ids of their lights carry meanwhile.
    lost: dict[str, Backup] = field(default_factory=dict)
    # A hash of the key that `current` was read with.
    key_hash: str | None = None
    # When the board's ids last changed their meaning, as a Unix time.
    ids_since: float = 0
    # The board's next description is the outcome of a restore.
    restoring: bool = False

    @classmethod
    async def load(cls, hass: HomeAssistant, entry_id: str) -> Self:
        """Open a board's archive. Where there is none yet, its cached settings start one."""
        store = archive_store(hass, entry_id)
        if (data := await store.async_load()) is None:
            cached = await description_cache(hass, entry_id).async_load()
            return cls(store, Backup(cached["settings"] if cached else {}))
        lost = {number: Backup(**backup) for number, backup in data["lost"].items()}
        current = Backup(**data["current"])
        return cls(store, current, lost, data["key_hash"], data["ids_since"], data["restoring"])

    async def save(self) -> None:
        """Write it to the disk."""
        await self.store.async_save(
            {
                "current": asdict(self.current),
                "lost": {number: asdict(backup) for number, backup in self.lost.items()},
                "key_hash": self.key_hash,
                "ids_since": self.ids_since,
                "restoring": self.restoring,
            }
        )

    def add_lost(self, backup: Backup) -> str:
        """Keep a backup until its owner has decided about it, and return its number."""
        number = str(max(map(int, self.lost), default=0) + 1)
        self.lost[number] = backup
        return number


def archive_store(hass: HomeAssistant, entry_id: str) -> Store[Json]:
    """Return the store of a board's `Archive`."""
    return Store(hass, STORE_VERSION, f"{DOMAIN}.{entry_id}.backup", atomic_writes=True)
