"""The board as the API sees it: its lights, its commands, and one tick that runs them all."""

import gc
from time import ticks_diff, ticks_ms

from micropython import const

from ws28xx_board import effects, fields, lazy
from ws28xx_board.driver import REFRESH_MS
from ws28xx_board.errors import Refusal
from ws28xx_board.light import commands
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.driver import Driver
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light
    from ws28xx_board.relay import Relay
    from ws28xx_board.stream.ddp import Receiver

_SAVE_AFTER_QUIET_MS = const(4000)
_SAVE_AT_LATEST_MS = const(30_000)
_SAVE_RETRY_MS = const(60_000)


class Board:
    """Lights the strips as they were, with no network."""

    name = hostname = soc = ""
    mac = b""
    api_key: "bytes | None" = None
    wifi: "Fields | None" = None
    revision = 0
    streaming = False
    wants_ddp = online = False
    on_change: "Callable[[Light | None], None] | None" = None

    def __init__(self) -> None:
        # Asks for a tick sooner than the last one said. Whoever calls tick replaces it.
        self.wake: Callable[[], None] = lambda: None
        self.receiver: Receiver | None = None
        self.drivers: list[Driver] = []
        self.relays: list[Relay] = []
        self.lights: list[Light] = []
        self.looks: list[str] = []
        self.notices: list[str] = []
        self._unsaved = False
        self._save_in_ms = self._save_by_ms = 0
        gc.collect()
        free_bytes = gc.mem_free()
        lazy.call("setup.boot", "boot", self, free_bytes)
        self._now_ms = ticks_ms()

    def tick(self) -> int:
        """Do what is due, and say in how many ms to call again."""
        self.catch_up()
        wait_ms = self.receiver.poll() if self.receiver else REFRESH_MS
        if self.relays:
            self._switch_relays()
        for driver in self.drivers:
            due_ms = driver.tick()
            if due_ms < wait_ms:
                wait_ms = due_ms
        if self._unsaved:
            if self._save_in_ms <= 0:
                self.save_now()
            else:
                wait_ms = min(wait_ms, self._save_in_ms)
        wait_ms -= ticks_diff(ticks_ms(), self._now_ms)
        return wait_ms if wait_ms > 0 else 0

    def _switch_relays(self) -> None:
        # Apart, because with one more local the call frame of `tick` would come from the heap.
        for relay in self.relays:
            relay.follow(self.drivers)

    def catch_up(self) -> None:
        """Move everything on to the present. Below this, time only passes and cannot wrap."""
        now_ms = ticks_ms()
        passed_ms = ticks_diff(now_ms, self._now_ms)
        self._now_ms = now_ms
        for driver in self.drivers:
            driver.advance(passed_ms)
        if self._unsaved:
            self._save_in_ms -= passed_ms
            self._save_by_ms -= passed_ms

    def command(self, request: "Fields") -> None:
        """Carry out a set_light request, or raise a Refusal and change nothing."""
        change = fields.read(request, SET_LIGHT, ("light",))
        light = self.light(change["light"])
        if "rgb" in change and "kelvin" in change:
            raise Refusal("Give rgb or kelvin, not both", ("kelvin",))
        if change.get("brightness") == 0:
            del change["brightness"]
            change["on"] = False
        if change.get("flash_ms"):
            lazy.call("actions.alerts", "flash", self, light, change)
            self.wake()
            return
        if "effect" in change:
            change["effect"] = self._known_effect(change["effect"])
        self.change(light, change)

    def change(
        self, light: "Light", change: "Fields", prepare: "Callable[[], None] | None" = None
    ) -> None:
        """Apply checked fields, after `prepare`. Show the result, announce it and save it."""
        strip = light.strip
        driver = self.driver(strip.base.id)
        only_tunes = all(key == "light" or key in commands.TUNING for key in change)
        before = [(part, part.snapshot(), part.report()) for part in strip.lights]
        repaints = prepare or change.get("effect") in self.looks
        try:
            if prepare:
                prepare()
            elif repaints:
                lazy.call("stored.looks", "recall", self, light, change)
            self.catch_up()
            commands.apply(light, change, self._now_ms)
            if change.get("on") is False and light is strip.base and self.receiver:
                self.receiver.end()
            if driver.pattern and not only_tunes:
                driver.pattern.end()
            strip.show(None if only_tunes else light, change.get("transition_ms"))
        except Exception:
            for part, snapshot, _ in before:
                part.restore(snapshot)
            strip.changed = True
            strip.show(None, None)  # Some zones may be on their way already.
            raise
        for part, snapshot, report in before:
            if part.report() != report:
                self.announce(part)
            if repaints or part.snapshot() != snapshot:
                self.save_soon()
        self.wake()

    def announce(self, light: "Light | None") -> None:
        """Tell clients that a light changed, or with None the revision or the stream."""
        if self.on_change:
            self.on_change(light)

    def _known_effect(self, name: str) -> str:
        if name in self.looks:
            return name
        plain = name.replace(PLUS_SEGMENTS, "")
        if plain in ("Solid", SOLID, PAINTED) or effects.exists(plain) or name == SEGMENTS:
            return name
        for known in self.effect_names():
            if known.lower() == name.strip().lower():
                return known
        raise Refusal(
            f"There is no effect or look named {fields.shown(name)}", ("effect",), "not_found"
        )

    def effect_names(self) -> "list[str]":
        return [SOLID] + effects.names() + self.looks

    def light(self, id: int) -> "Light":
        for light in self.lights:
            if light.id == id:
                return light
        raise Refusal(f"There is no light with id {id}", ("light",), "not_found")

    def driver(self, id: int) -> "Driver":
        for driver in self.drivers:
            if driver.strip.base.id == id:
                return driver
        raise Refusal(f"There is no strip with id {id}", ("strip",), "not_found")

    def save_soon(self) -> None:
        self.catch_up()
        if not self._unsaved:
            self._unsaved = True
            self._save_by_ms = _SAVE_AT_LATEST_MS
        self._save_in_ms = min(_SAVE_AFTER_QUIET_MS, self._save_by_ms)

    def save_now(self) -> None:
        if self._unsaved:
            self._save_in_ms = self._save_by_ms = _SAVE_RETRY_MS
            self._unsaved = not lazy.call("stored.state_file", "save", self)

    def start_network(self) -> None:
        self.online = True
        if self.wants_ddp and not self.receiver:
            self.receiver = lazy.load("stream.ddp").Receiver(self)
            self.wake()
