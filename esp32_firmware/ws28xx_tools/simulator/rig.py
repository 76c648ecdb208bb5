"""Everything outside the ESP32: its pins, the strips and relays on them, and the capture."""

import json
from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ws28xx_tools.capture.vcd_writer import VcdWriter
from ws28xx_tools.simulator.events import Event
from ws28xx_tools.simulator.line import Line
from ws28xx_tools.simulator.standins import kinds
from ws28xx_tools.simulator.strip import Frame, VirtualStrip, Wiring
from ws28xx_tools.wire.decoder import Violation

Physical = Mapping[int, Mapping[str, Any]]
"""By pin, where the real strip differs from the settings. `Wiring.from_settings` has the keys."""

_LONGEST_RESET_NS = 1_000_000
_LOG_LENGTH = 1000
_CHANNEL_MA = 12


@dataclass(frozen=True)
class Fault:
    """A violation, and where it happened."""

    pin: int
    strip: str
    time_ns: int
    kind: str
    message: str
    count: int

    def __str__(self) -> str:
        where = f"{self.strip} (GPIO{self.pin})" if self.strip else f"GPIO{self.pin}"
        return f"{where}: {self.message}" + (f" ({self.count} times)" if self.count > 1 else "")


@dataclass(frozen=True)
class RelayEdge:
    time_ms: float
    pin: int
    level: int
    closed: bool


@dataclass(frozen=True)
class FlashWrite:
    """`operation` is open, write, flush, close, rename (to `path`), remove or mkdir."""

    time_ms: float
    operation: str
    path: str
    size: int


@dataclass(frozen=True)
class WiredInput:
    """A contact to ground, or a sensor whose output goes high; `inverted`, the other way round."""

    name: str
    kind: str
    pin: int
    active_level: int

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> "WiredInput":
        level = (settings["kind"] == "motion") != settings.get("inverted", False)
        return cls(settings["name"], settings["kind"], settings["pin"], int(level))

    def level(self, active: bool) -> int | None:
        if active:
            return self.active_level
        return 1 - self.active_level if self.kind == "motion" else None


class Rig:
    def __init__(self, physical: Physical, capture: VcdWriter | None, history: int | None) -> None:
        self.name = ""
        self.now_ns = 0
        self.lines: dict[int, Line] = {}
        self.strips: list[VirtualStrip] = []
        self.inputs: list[WiredInput] = []
        self.frames: deque[Frame] = deque(maxlen=history)
        self.relay_edges: deque[RelayEdge] = deque(maxlen=history)
        self.flash_writes: deque[FlashWrite] = deque(maxlen=history)
        self.faults: deque[Fault] = deque(maxlen=_LOG_LENGTH)
        self.fault_counts: dict[int, int] = {}
        self.on_fault: Callable[[Fault], None] | None = None
        self.tolerated: Collection[str] = ()
        self._physical = physical
        self._capture = capture
        self._mains = True
        # A strip that leaves the settings stays on its pin, lit or not, until the pin is reused.
        self._attached: dict[int, VirtualStrip] = {}
        self._relays_inverted: dict[int, bool] = {}

    @property
    def busy(self) -> bool:
        """Whether a frame is on a wire, or waits for its reset."""
        return any(
            len(self.lines[pin].coming) or strip.decoder.receiving
            for pin, strip in self._attached.items()
        )

    @property
    def current_ma(self) -> float:
        """What the strips draw, taking every chip for a WS2812B."""
        return sum(
            _CHANNEL_MA * int(strip.levels.sum()) / ((1 << strip.wiring.sheet.channel_bits) - 1)
            for strip in self._attached.values()
        )

    def strip(self, which: str | int) -> VirtualStrip:
        """The strip of that name, or on that pin."""
        for strip in (*self.strips, *self._attached.values()):
            if which in (strip.wiring.name, strip.wiring.pin):
                return strip
        raise KeyError(f"no strip {which!r} among {[strip.wiring.name for strip in self.strips]}")

    def follow_settings(self, text: bytes) -> bool:
        """Wire the strips as a settings file says. One that cannot be read changes nothing."""
        try:
            settings = json.loads(text)
            wirings = [
                Wiring.from_settings({**strip, **self._physical.get(strip["pin"], {})})
                for strip in settings.get("strips", ())
            ]
            inputs = [WiredInput.from_settings(it) for it in settings.get("inputs", ())]
        except (ValueError, LookupError, TypeError, AttributeError):
            return False
        self.inputs = inputs
        self.name = str(settings.get("name", ""))
        for wiring in wirings:
            self._relays_inverted.pop(wiring.pin, None)
            if wiring.relay_pin is not None:
                self._attached.pop(wiring.relay_pin, None)
                self._relays_inverted[wiring.relay_pin] = wiring.relay_inverted
                self._line(wiring.relay_pin).floating_level = int(wiring.relay_inverted)
        self.strips = [self._attach(wiring) for wiring in wirings]
        self._update_supplies()
        return True

    def handle(self, event: Event) -> None:
        time_ns = event.time_ns
        self.settle(time_ns)
        if event.kind == kinds.DRIVE:
            self._drive(event.pin, time_ns, event.values[0])
        elif event.kind == kinds.RELEASE:
            self._drive(event.pin, time_ns, None)
        elif event.kind in (kinds.PULSES, kinds.BITSTREAM, kinds.SLOTS):
            self._send(event)
        elif event.kind == kinds.BIT_BANGED:
            message = "no RMT channel was free, so bitstream bit-banged with interrupts off"
            self._report(event.pin, Violation(time_ns, "bit-bang", message))
        elif event.kind == kinds.PULLED_UP:
            message = "the pin's pull-up sent a stray high after a frame; it needs PULL_DOWN"
            self._report(event.pin, Violation(time_ns, "float", message))
        elif event.kind == kinds.HEAP_WALK:
            self._disturb(time_ns, "heap", "ESP-IDF's heap was measured during a frame")
        elif event.kind == kinds.FLASH:
            self._use_flash(event)
        elif event.kind == kinds.SETTINGS:
            self.follow_settings(event.payload)
        if self._capture:
            starts = [int(line.coming[0]) for line in self.lines.values() if len(line.coming)]
            self._capture.flush(min([time_ns, *starts]))

    def settle(self, now_ns: int) -> None:
        """Let time pass: the edges until then reach the chips, and a long low makes them latch."""
        self.now_ns = max(self.now_ns, now_ns)
        for pin, line in self.lines.items():
            strip = self._attached.get(pin)
            if len(edges := line.take(now_ns)):
                if self._capture:
                    self._capture.add(pin, edges)
                if strip:
                    strip.decoder.feed(edges)
            if strip:
                quiet_until_ns = min(now_ns, int(line.coming[0])) if len(line.coming) else now_ns
                strip.decoder.settle(quiet_until_ns)
                self._latch(strip)

    def power_on(self) -> None:
        self._mains = True
        self._update_supplies()

    def reset_board(self) -> None:
        """The pins float, and the strips keep what they show."""
        for pin in self.lines:
            self._drive(pin, self.now_ns, None)

    def power_off(self) -> None:
        """The strips go dark. Frames on their way arrive first, so that a capture is whole."""
        ends = [int(line.coming[-1]) for line in self.lines.values() if len(line.coming)]
        self.settle(max([self.now_ns, *ends]) + _LONGEST_RESET_NS)
        self._mains = False
        self._update_supplies()

    def close(self) -> None:
        if self._capture:
            self._capture.close(self.now_ns)
            self._capture = None

    def _line(self, pin: int) -> Line:
        if pin not in self.lines:
            self.lines[pin] = Line(int(self._relays_inverted.get(pin, False)))
            if self._capture:
                self._capture.declare(pin, self.lines[pin].level)
        return self.lines[pin]

    def _attach(self, wiring: Wiring) -> VirtualStrip:
        old = self._attached.get(wiring.pin)
        if old and old.wiring.sheet == wiring.sheet:
            old.rewire(wiring)
            return old
        if old:
            old.decoder.latch()
            self._latch(old)
        line = self._line(wiring.pin)
        line.floating_level = 0
        if line.driven_since_ns is None:
            self._drive(wiring.pin, self.now_ns, None)  # a relay's pull-up may have left the pin
        strip = self._attached[wiring.pin] = VirtualStrip(wiring)
        if line.level:
            strip.decoder.feed(np.array([line.last_edge_ns]))
        elif line.driven_since_ns is not None:
            strip.decoder.low_since(max(line.driven_since_ns, line.last_edge_ns))
        return strip

    def _drive(self, pin: int, time_ns: int, level: int | None) -> None:
        line = self._line(pin)
        if line.cut(time_ns):
            self._report(pin, Violation(time_ns, "cut", "a frame was cut short"))
        if level is None:
            line.driven_since_ns = None
        else:
            self._note_driven(pin, time_ns)
        before = line.level
        line.hold(time_ns, line.floating_level if level is None else level)
        self.settle(time_ns + 1)
        if pin in self._relays_inverted and line.level != before:
            closed = line.level != self._relays_inverted[pin]
            self.relay_edges.append(RelayEdge(time_ns / 1e6, pin, line.level, closed))
            self._update_supplies()

    def _note_driven(self, pin: int, time_ns: int) -> None:
        line = self._line(pin)
        if line.driven_since_ns is None:
            line.driven_since_ns = time_ns
            if pin in self._attached:
                self._attached[pin].decoder.low_since(time_ns)

    def _send(self, event: Event) -> None:
        pin, time_ns = event.pin, event.time_ns
        self._note_driven(pin, time_ns)
        line = self.lines[pin]
        if event.kind == kinds.PULSES:
            line.send_symbols(time_ns, event.payload, *event.values[:2])
        elif event.kind == kinds.SLOTS:
            line.send_slots(time_ns, event.payload, *event.values[:2])
        else:
            line.send_bytes(time_ns, event.payload, event.values)
        if len(line.coming) and pin in self._attached and not self._attached[pin].powered:
            self._report(pin, Violation(time_ns, "supply", "data was sent while the relay is open"))

    def _update_supplies(self) -> None:
        for pin, strip in self._attached.items():
            relay = strip.wiring.relay_pin
            closed = relay is None or self._line(relay).level != strip.wiring.relay_inverted
            if strip.powered and not closed and len(self.lines[pin].coming):
                self._report(pin, Violation(self.now_ns, "supply", "the relay opened in a frame"))
            strip.supply(self._mains and closed)

    def _use_flash(self, event: Event) -> None:
        """Reading turns the cache off as writing does, and RMT's refill interrupt with it."""
        operation, _, path = event.payload.decode().partition(" ")
        if operation != "read":
            self.flash_writes.append(
                FlashWrite(event.time_ns / 1e6, operation, path, event.values[0])
            )
        message = f"the flash was used during a frame ({operation} {path})"
        self._disturb(event.time_ns, "flash", message)

    def _disturb(self, time_ns: int, kind: str, message: str) -> None:
        for pin, line in self.lines.items():
            if line.last_edge_ns > time_ns or len(line.coming):
                self._report(pin, Violation(time_ns, kind, message))

    def _latch(self, strip: VirtualStrip) -> None:
        frames, violations = strip.latch()
        self.frames.extend(frames)
        for violation in violations:
            self._report(strip.wiring.pin, violation)

    def _report(self, pin: int, violation: Violation) -> None:
        if violation.kind in self.tolerated:
            return
        name = self._attached[pin].wiring.name if pin in self._attached else ""
        fault = Fault(pin, name, **vars(violation))
        self.faults.append(fault)
        self.fault_counts[pin] = self.fault_counts.get(pin, 0) + fault.count
        if self.on_fault:
            self.on_fault(fault)
