"""The board as the API sees it: its lights, its commands, and one tick that runs them all."""

from time import ticks_diff, ticks_ms

from micropython import const

from ws28xx_board import effects, fields
from ws28xx_board.errors import Refusal
from ws28xx_board.files import state_file
from ws28xx_board.light import alert, stories
from ws28xx_board.light.commands import TUNING
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.state import PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID
from ws28xx_board.looks import content
from ws28xx_board.output.driver import REFRESH_MS
from ws28xx_board.system import collecting, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ws28xx_board.fields import Fields
    from ws28xx_board.in_step.clock import SharedClock
    from ws28xx_board.inputs.panel import Panel
    from ws28xx_board.light.state import Light
    from ws28xx_board.onboarding.claiming import Claim
    from ws28xx_board.output.driver import Driver
    from ws28xx_board.output.relay import Relay
    from ws28xx_board.output.supply import Supply
    from ws28xx_board.stream.ddp import Receiver

_SAVE_AFTER_QUIET_MS = const(4000)
_SAVE_AT_LATEST_MS = const(30_000)
_SAVE_RETRY_MS = const(60_000)


def _two_colors(change: "Fields") -> Refusal:
    if "rgb" in change and "kelvin" in change:
        return Refusal("Give rgb or kelvin, not both", ("kelvin",))
    return Refusal("Give rgbw without rgb or kelvin", ("rgbw",))


class Board:
    """Runs the lights, with or without a network. `boot.start` gives it its strips."""

    name = hostname = "ws28xx"
    soc = ""
    mac = b""
    api_key: "bytes | None" = None
    claim: "Claim | None" = None  # while it waits for a key
    wifi: "Fields | None" = None
    earlier_wifi: "Fields | None" = None  # to fall back on while `wifi` is on trial
    shared_clock: "SharedClock | None" = None
    panel: "Panel | None" = None  # of buttons and sensors
    supply: "Supply | None" = None
    revision = 0
    streaming = wants_ddp = online = False
    reached = False  # A client has proved the key.
    trying_settings = False  # It has started on settings that are on trial.
    taken_back = False  # It has crashed on those, and runs on the ones before.
    restarting = False  # It has stored settings that it can apply only by starting anew.
    used_bytes = 0  # of the strips' allowance, at any time since power-on
    after_frames: "Callable[[], None] | None" = None  # watches the user's effects, while any runs
    # Called with the light that changed, and whether its speed, intensity or palette did.
    on_change: "Callable[[Light | None, bool], None] | None" = None

    def __init__(self, free_bytes: int) -> None:
        self.free_at_power_on = free_bytes
        # Asks for a tick sooner than the last one said. Whoever calls tick replaces it.
        self.wake: Callable[[], None] = lambda: None
        self.receiver: Receiver | None = None
        self.drivers: list[Driver] = []
        self.relays: list[Relay] = []
        self.lights: list[Light] = []
        self.looks: list[str] = []
        self.notices: list[str] = []
        self._unsaved = False
        self._saving: Iterator[None] | None = None
        self._save_in_ms = self._save_by_ms = 0
        self._now_ms = ticks_ms()

    def tick(self) -> int:
        """Do what is due, and say in how many ms to call again."""
        self.catch_up()
        wait_ms = self.receiver.poll() if self.receiver else REFRESH_MS
        if self.panel:
            wait_ms = self.panel.poll(wait_ms)
        if self.relays:
            self._switch_relays()
        for driver in self.drivers:
            due_ms = driver.tick()
            if due_ms < wait_ms:
                wait_ms = due_ms
        if self.after_frames:
            self.after_frames()
        if self.supply:
            wait_ms = min(wait_ms, self.supply.settle())
        if self._saving or (self._unsaved and self._save_in_ms <= 0):
            self._save_step()
            return 0
        if self._unsaved:
            wait_ms = min(wait_ms, self._save_in_ms)
        wait_ms -= ticks_diff(ticks_ms(), self._now_ms)
        return wait_ms if wait_ms > 0 else 0

    def _switch_relays(self) -> None:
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

    def now_ms(self) -> int:
        """The tick counter, as of the last `catch_up`."""
        return self._now_ms

    def command(self, request: "Fields") -> None:
        """Carry out a set_light request, or raise a Refusal and change nothing."""
        change = self.checked(request)
        light = self.light(change["light"])
        if change.get("flash_ms"):
            alert.flash(light, change)
            self.wake()
        else:
            self.change(light, change)

    def checked(self, request: object) -> "Fields":
        """The fields of a set_light request, in their normal form."""
        change = fields.read(request, SET_LIGHT, ("light",))
        if ("rgb" in change) + ("rgbw" in change) + ("kelvin" in change) > 1:
            raise _two_colors(change)
        if "rgbw" in change:
            change["rgb"] = change.pop("rgbw")
        if change.get("brightness") == 0:
            del change["brightness"]
            change["on"] = False
        if "effect" in change and not change.get("flash_ms"):
            change["effect"] = self._known_effect(change["effect"])
            change["anew"] = not change["effect"].endswith(PLUS_SEGMENTS)
        return change

    def change(
        self, light: "Light", change: "Fields", prepare: "Callable[[], None] | None" = None
    ) -> None:
        """Apply checked fields, after `prepare`. Show the result, announce it and save it."""
        strip = light.strip
        driver = self.driver(strip.base.id)
        only_tunes = all(key == "light" or key in TUNING for key in change)
        repaints = prepare or change.get("effect") in self.looks
        if repaints:
            collecting.pack()
            self._finish_saving()  # or else it would store half of each painting
        before = [(it, it.snapshot(), it.report(), strip.follows_base(it)) for it in strip.lights]
        try:
            if prepare:
                prepare()
            elif repaints:
                content.recall(light, change, self.looks)
            self.catch_up()
            strip.apply(light, change, self._now_ms)
            if change.get("on") is False and self.receiver:
                self.receiver.end(light)
            if change.get("anew") and any(it.effect in effects.STORIES for it in strip.lights):
                stories.start_anew(light)
            if driver.pattern and not only_tunes:
                driver.pattern.end()
            strip.show(None if only_tunes else light, change.get("transition_ms"))
        except Exception:
            for part, snapshot, _, _ in before:
                part.restore(snapshot)
            strip.changed = True
            strip.show(None, None)  # Some zones may be on their way already.
            raise
        differs = bool(repaints)
        for part, snapshot, reported, followed in before:
            report = part.report()
            repainted = repaints and (part is light or strip.base in (part, light))
            if repainted or report != reported or followed != strip.follows_base(part):
                self.announce(part, report[-3:] != reported[-3:])
            differs = differs or part.snapshot() != snapshot
        if differs:
            self.save_soon()
        self.wake()

    def announce(self, light: "Light | None", tuned: bool = False) -> None:
        """Tell clients that a light changed, or with None the revision or the stream."""
        if self.on_change:
            self.on_change(light, tuned)

    def notify(self, notice: str) -> None:
        """Something that the owner should know, for `status` and the log."""
        self.notices.append(notice)
        log.warning(notice)

    def _known_effect(self, name: str) -> str:
        if name in self.looks:
            return name
        plain = name.replace(PLUS_SEGMENTS, "")
        if plain in ("Solid", SOLID, PAINTED) or name == SEGMENTS or effects.exists(plain):
            return name
        return self._respelled_effect(name)

    def _respelled_effect(self, name: str) -> str:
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
        self._finish_saving()
        if self._unsaved:
            self._save_step()
            self._finish_saving()

    def _finish_saving(self) -> None:
        while self._saving:
            self._save_step()

    def _save_step(self) -> None:
        """A save takes many short steps, with frames between them."""
        saving, self._saving = self._saving, None
        if not saving:
            self._saving = state_file.saving(self)
            self._unsaved = False
            return
        try:
            next(saving)
            self._saving = saving
        except StopIteration:
            pass
        except (Refusal, MemoryError):
            self._unsaved = True
            self._save_in_ms = self._save_by_ms = _SAVE_RETRY_MS

    def start_network(self) -> None:
        self.online = True
        if self.wants_ddp and not self.receiver:
            from ws28xx_board.stream import ddp

            self.receiver = ddp.Receiver(self)
            self.wake()
