"""Turns settings into strips, drivers and relays, while the lights stay as they are."""

import gc

from ws28xx_board.driver import Driver
from ws28xx_board.errors import Refusal
from ws28xx_board.light import kernels
from ws28xx_board.light.color import DARK
from ws28xx_board.light.sources import Animation
from ws28xx_board.light.strip import Strip
from ws28xx_board.settings import memory
from ws28xx_board.setup import routes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.relay import Relay


def build(
    board: "Board", strips: "list[Fields]", running: "list[Fields]", memory_bytes: int
) -> None:
    """Replace the `running` strips, or else put them back and refuse. All have their defaults."""
    if strips == running:
        return
    carried = _Carried(board)
    try:
        _replace(board, strips, running, memory_bytes, carried)
    except (MemoryError, OSError, ValueError) as error:
        short = isinstance(error, MemoryError)
        _take_down(board, {})
        _replace(board, running, [], memory_bytes, carried)
        if short:
            reason = "The strips' pixels do not fit in the board's memory"
            raise Refusal(reason, ("strips", len(strips) - 1, "pixels"), "no_memory") from None
        raise Refusal(
            f"MicroPython refused a pin or an RMT channel: {error}", ("strips",)
        ) from None


def _replace(
    board: "Board",
    strips: "list[Fields]",
    running: "list[Fields]",
    memory_bytes: int,
    carried: "_Carried",
) -> None:
    kept = _keep_unchanged(board, strips, running)
    _take_down(board, kept)
    for strip in strips:
        board.drivers.append(kept.get(strip["id"]) or carried.new_driver(strip, board))
    _wire_relays(board, strips)
    spare_bytes = memory_bytes - sum(memory.strip_bytes(strip) for strip in strips)
    routes.open_all(board.drivers, strips, board.soc, spare_bytes)
    board.lights = [light for driver in board.drivers for light in driver.strip.lights]


def _keep_unchanged(
    board: "Board", strips: "list[Fields]", running: "list[Fields]"
) -> "dict[int, Driver]":
    """Also darkens pixels that no strip will reach any more: they would stay lit."""
    kept = {}
    if board.receiver:
        board.receiver.stop()
    for driver, old in zip(board.drivers, running):
        if driver.pattern:
            driver.pattern.end()
        strip = driver.strip
        frame = strip.frame
        reach = max([0] + [memory.wire_bytes(new) for new in strips if new["pin"] == old["pin"]])
        if old in strips:
            kept[old["id"]] = driver
        elif reach < len(frame.wire) and driver.powered:
            frame.encode(strip.picture, 0, frame.length, strip.response.curve, DARK, False)
            driver.route.send(frame.wire)
    return kept


def _take_down(board: "Board", kept: "dict[int, Driver]") -> None:
    board.lights = []
    while board.drivers:
        driver = board.drivers.pop()
        if hasattr(driver, "route"):
            driver.route.close()
            del driver.route
        strip = driver.strip
        if strip.base.id not in kept:
            # One stale pointer on the stack would otherwise hold on to all of its buffers.
            del strip.picture, strip.outgoing, strip.paint, strip.frame.wire, strip.response.curve
    gc.collect()


def _wire_relays(board: "Board", strips: "list[Fields]") -> None:
    """A relay that stays is not touched, so its supply does not blink."""
    wanted = [(it["relay"]["pin"], it["relay"]["inverted"]) for it in strips if it["relay"]]
    relays: dict[tuple[int, bool], Relay] = {}
    for relay in board.relays:
        relay.settle_ms = 0
        if relay.wiring in wanted:
            relays[relay.wiring] = relay
        else:
            relay.switch(False)
    for driver, strip in zip(board.drivers, strips):
        if strip["relay"]:
            from ws28xx_board import relay as relay_module

            wiring = (strip["relay"]["pin"], strip["relay"]["inverted"])
            relay = relays[wiring] = relays.get(wiring) or relay_module.Relay(*wiring)
            relay.settle_ms = max(relay.settle_ms, strip["relay"]["settle_ms"])
            driver.relay = relay
            driver.powered = relay.closed and not relay.settling_ms()
    board.relays = list(relays.values())


class _Carried:
    """What outlives a strip's buffers, by id."""

    def __init__(self, board: "Board") -> None:
        self._states: dict[int, list[Any]] = {}
        self._effect_times_ms: dict[int, int] = {}
        self._strips: dict[int, tuple[array[int] | None, float]] = {}
        for light in board.lights:
            self._states[light.id] = light.snapshot()
            if isinstance(light.source, Animation):
                self._effect_times_ms[light.id] = light.source.time_ms
        for driver in board.drivers:
            self._strips[driver.strip.base.id] = (driver.strip.paint, driver.energy_wh())

    def new_driver(self, settings: "Fields", board: "Board") -> Driver:
        responses = [driver.strip.response for driver in board.drivers]
        curves = [it.curve for it in responses if it.gamma == settings["gamma"]]
        strip = Strip(settings, *curves[:1])
        driver = Driver(strip, settings["voltage"])
        paint, driver.earlier_wh = self._strips.get(strip.base.id, (None, 0))
        if paint is not None and len(paint) != strip.base.length:
            kernels.copy(strip.canvas(), 0, min(len(paint), strip.base.length), paint)
        else:
            strip.paint = paint
        for light in strip.lights:
            if light.id in self._states:
                light.restore(self._states[light.id])
            elif light is not strip.base:
                light.restore(strip.base.snapshot())
                light.leave_look()
        strip.show(None, 0)
        for light in strip.lights:
            if isinstance(light.source, Animation) and light.source.light is light:
                light.source.time_ms = self._effect_times_ms.get(light.id, 0)
        return driver
