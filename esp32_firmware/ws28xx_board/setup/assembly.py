"""Puts new strips in place of the running ones, while the lights stay as they are.

All that can fail comes first and leaves the running strips alone. Strips' settings are taken with
their defaults.
"""

import machine

from ws28xx_board import lazy
from ws28xx_board.errors import Refusal
from ws28xx_board.light.color import DARK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.driver import Driver
    from ws28xx_board.fields import Fields
    from ws28xx_board.relay import Relay


def prepare(board: "Board", strips: "list[Fields]", running: "list[Fields]") -> "list[Driver]":
    """A driver for each strip: the running one if nothing about it changes."""
    drivers: list[Driver] = []
    with lazy.Visit():
        new_driver = lazy.load("setup.strips").new_driver
        for index, strip in enumerate(strips):
            subject = f"Strip '{strip['name']}': "
            try:
                machine.Pin(strip["pin"])
                if strip["relay"]:
                    machine.Pin(strip["relay"]["pin"])
            except ValueError:  # as for the pins of PSRAM
                reason = subject + "this MicroPython does not offer its data pin or its relay's"
                raise Refusal(reason, ("strips", index, "pin")) from None
            try:
                if strip in running:
                    drivers.append(board.driver(strip["id"]))
                else:
                    drivers.append(new_driver(strip, board.drivers + drivers))
            except MemoryError:
                reason = f"its {strip['pixels']} pixels do not fit in memory. A restart may help"
                raise Refusal(subject + reason, ("strips", index, "pixels"), "no_memory") from None
    return drivers


def darken_dropped(board: "Board", strips: "list[Fields]", running: "list[Fields]") -> None:
    """Pixels that no strip will reach any more would stay lit."""
    if board.receiver:
        board.receiver.stop()
    for driver, old in zip(board.drivers, running):
        if driver.pattern:
            driver.pattern.end()
        strip = driver.strip
        reach = max([0] + [new["wire_bytes"] for new in strips if new["pin"] == old["pin"]])
        if reach < old["wire_bytes"] and driver.powered:
            frame = strip.frame
            frame.encode(strip.picture, 0, frame.length, strip.response.curve, DARK, False)
            driver.route.send(frame.wire)
            strip.changed = True


def install(
    board: "Board", drivers: "list[Driver]", strips: "list[Fields]", memory_bytes: int
) -> None:
    for driver, strip in zip(drivers, strips):
        if driver not in board.drivers:
            lazy.load("output.layout").blank(driver.strip.frame.wire, strip)
    for driver in board.drivers:
        driver.route.close()
        del driver.route
        if driver not in drivers:
            # One stale pointer on the stack would otherwise hold on to all of its buffers.
            old = driver.strip
            del old.picture, old.scratch, old.outgoing, old.paint, old.frame.wire
    board.drivers = drivers
    board.lights = [light for driver in drivers for light in driver.strip.lights]
    lazy.load("setup.routes").open_all(drivers, strips, board.soc, memory_bytes)
    _wire_relays(board, strips)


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
