"""What a board says about itself, and the cache that keeps it while the board is away."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Self, cast

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from .connection import Connection
from .const import DOMAIN, Json
from .errors import LightGoneError, RefusedError

CACHE_VERSION = 1


@dataclass(frozen=True)
class Light:
    """A strip, or a segment of one."""

    settings: Json
    strip: Json
    chip: Json

    @property
    def id(self) -> int:
        """The id that outlasts renaming and rewiring."""
        return int(self.settings["id"])

    @property
    def name(self) -> str:
        """The name in the board's settings."""
        return str(self.settings["name"])

    @property
    def is_strip(self) -> bool:
        """Whether this is a whole strip."""
        return self.settings is self.strip

    @property
    def whole_strip(self) -> Light:
        """The strip that this is, or is part of."""
        return Light(self.strip, self.strip, self.chip)

    @property
    def pixels(self) -> int:
        """How many positions can be painted."""
        if self.is_strip:
            each = self.strip.get("group", 1) * (2 if self.strip.get("mirror") else 1)
            return int(self.strip["pixels"] - self.strip.get("skip", 0) + each - 1) // int(each)
        return int(self.settings["length"])


@dataclass(frozen=True)
class Description:
    """The answers to `describe`, `get_hardware` and `get_settings`, as the board gave them."""

    hostname: str
    summary: Json
    hardware: Json
    settings: Json

    @classmethod
    async def read(cls, connection: Connection, known: Description | None) -> Self:
        """Ask a board. `get_hardware` stalls an effect, so `known` answers that if it can."""
        # The revision is read first: should the board change meanwhile, this one looks stale.
        summary = await connection.read("describe")
        settings = (await connection.read("get_settings"))["settings"]
        chips = {strip["chip"] for strip in settings.get("strips", [])}
        if known is None or not chips <= known.chips.keys():
            hardware = await connection.read("get_hardware")
        else:
            hardware = known.hardware
            if any(summary[key] != known.summary[key] for key in ("firmware", "soc")):
                # This is the longest answer. A board too full for it can still work its lights.
                with suppress(RefusedError):
                    hardware = await connection.read("get_hardware")
        return cls(connection.hostname, summary, hardware, settings)

    @property
    def name(self) -> str:
        """The board's name, or its hostname if it has none."""
        return self.settings.get("name") or self.hostname

    @property
    def revision(self) -> int:
        """The number that changes with the settings and the looks."""
        return int(self.summary["revision"])

    @property
    def accepts_streams(self) -> bool:
        """Whether DDP is switched on."""
        return bool(self.settings.get("ddp"))

    @cached_property
    def own_palettes(self) -> dict[str, list[list[int]]] | None:
        """The colours of each palette of the user's own, or None if the firmware takes none."""
        if "palettes" not in self.hardware.get("keys", {}).get("board", ()):
            return None
        return {
            name: [list(bytes.fromhex(color)) for color in colors.split()]
            for name, colors in sorted(self.settings.get("palettes", {}).items())
        }

    @cached_property
    def chips(self) -> dict[str, Json]:
        """The board's chip table, by id."""
        return {chip["id"]: chip for chip in self.hardware["chips"]}

    @cached_property
    def lights(self) -> dict[int, Light]:
        """Every light by id, each strip followed by its segments."""
        return {
            settings["id"]: Light(settings, strip, self.chips[strip["chip"]])
            for strip in self.settings.get("strips", [])
            for settings in (strip, *strip.get("segments", []))
        }

    @cached_property
    def inputs(self) -> dict[int, Json]:
        """The settings of every button, switch and motion sensor, by id."""
        return {settings["id"]: settings for settings in self.settings.get("inputs", [])}

    @property
    def strips(self) -> list[Light]:
        """The lights that are whole strips."""
        return [light for light in self.lights.values() if light.is_strip]

    @property
    def segments(self) -> list[Light]:
        """The lights that are parts of a strip."""
        return [light for light in self.lights.values() if not light.is_strip]

    def path(self, light: Light) -> tuple[str | int, ...]:
        """Return where a light is in the settings, as a refusal would put it."""
        for strip_index, strip in enumerate(self.settings["strips"]):
            if strip["id"] == light.id:
                return "strips", strip_index
            for index, segment in enumerate(strip.get("segments", [])):
                if segment["id"] == light.id:
                    return "strips", strip_index, "segments", index
        return ()


def find_light(settings: Json, light: Light) -> Json:
    """Return a light's own part of a settings object, for editing in place."""
    for strip in settings["strips"]:
        for part in (strip, *strip.get("segments", [])):
            if part.get("id") == light.id:
                return cast("Json", part)
    raise LightGoneError(name=light.name)


def description_cache(hass: HomeAssistant, entry_id: str) -> Store[Json]:
    """Return the store that holds the fields of a board's `Description`."""
    return Store(hass, CACHE_VERSION, f"{DOMAIN}.{entry_id}")
