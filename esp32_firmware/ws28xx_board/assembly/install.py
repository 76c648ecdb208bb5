"""Puts new strips in place of the running ones, while the lights stay as they are.

`plan` has done all that may be refused. Strips' settings come with their defaults.
"""

import os

from ws28xx_board.assembly import plan, strips
from ws28xx_board.hardware import socs
from ws28xx_board.light.color import DARK
from ws28xx_board.output.bitstream import Bitstream
from ws28xx_board.output.driver import RARE_REFRESH_MS, REFRESH_MS, Driver
from ws28xx_board.pixels import layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.output.pulses import Pulses
    from ws28xx_board.output.relay import Relay
    from ws28xx_board.output.spi import Spi


def darken_dropped(board: "Board", wanted: "list[Fields]", running: "list[Fields]") -> None:
    """Pixels that no strip will reach any more would stay lit."""
    if board.receiver:
        board.receiver.stop()
    for driver, old in zip(board.drivers, running):
        if driver.pattern:
            driver.pattern.end()
        strip = driver.strip
        reach = max([0] + [new["wire_bytes"] for new in wanted if new["pin"] == old["pin"]])
        if reach < old["wire_bytes"] and driver.powered:
            frame = strip.frame
            frame.encode(strip.picture, 0, frame.length, strip.response.curve, DARK, False)
            driver.route.send(frame.wire)
            strip.changed = True


def install(
    board: "Board", wanted: "list[Fields]", running: "list[Fields]", symbols: "list[int]"
) -> None:
    """`symbols` are what `plan` gave."""
    earlier = {old["id"]: (old, driver) for old, driver in zip(running, board.drivers)}
    curves = {it.strip.response.gamma: it.strip.response.curve for it in board.drivers}
    routes = _close_routes(board, wanted, running, symbols)
    kept = [strip["id"] for strip in wanted]
    for driver in board.drivers:
        if driver.strip.base.id not in kept:
            strips.release(driver.strip)
    board.drivers, board.lights = [], []
    refresh_ms = RARE_REFRESH_MS if socs.has_one_core(os.uname().machine) else REFRESH_MS
    lists = {len(it.durations): it.durations for it in routes.values() if it.symbols}
    for strip, its_symbols in zip(wanted, symbols):
        old, before = earlier.pop(strip["id"], (None, None))
        if before and strip == old and not board.notices:  # A notice may mean it was held back.
            driver = before
        else:
            gamma = strip["gamma"]
            curves[gamma] = curves.get(gamma) or layout.gamma_curve(gamma)
            built = strips.build(strip, before.strip if before else None, curves[gamma])
            driver = Driver(
                built, strip["voltage"], REFRESH_MS if strip["route"] == "spi" else refresh_ms
            )
            driver.earlier_wh = before.energy_wh() if before else 0
        if strip["id"] not in routes and strip["route"] == "spi":
            routes[strip["id"]] = _open_spi(strip, list(routes.values()))
        driver.route = routes.get(strip["id"]) or _open_route(strip, its_symbols, lists)
        board.drivers.append(driver)
        board.lights += driver.strip.lights
    _wire_relays(board, wanted)
    if board.supply:
        from ws28xx_board.assembly import supply

        supply.adopt(board, board.supply.limit_ma)


def _close_routes(
    board: "Board", wanted: "list[Fields]", running: "list[Fields]", symbols: "list[int]"
) -> "dict[int, Any]":
    """Give those that stay open, by their strip's id."""
    routes = {}
    for old, driver in zip(running, board.drivers):
        for strip, its_symbols in zip(wanted, symbols):
            if plan.keeps_route(old, driver.route.symbols, strip, its_symbols):
                routes[strip["id"]] = driver.route
        if old["id"] not in routes:
            driver.route.close()
        del driver.route
    return routes


def _open_route(
    strip: "Fields", symbols: int, lists: "dict[int, list[int]]"
) -> "Bitstream | Pulses":
    """Strips of one length share a list of pulses, which is kept in `lists`."""
    wiring = (strip["pin"], strip["timing_ns"], strip["reset_us"])
    if symbols:
        size = 16 * strip["wire_bytes"]
        try:
            from ws28xx_board.output.pulses import Pulses

            lists[size] = lists.get(size) or [0] * size
            return Pulses(*wiring, symbols, lists[size])
        except (MemoryError, OSError):
            pass  # The other route needs nothing, and status tells which one runs.
    return Bitstream(*wiring)


def _open_spi(strip: "Fields", others: "list[Any]") -> "Spi":
    from ws28xx_board.hardware import chips
    from ws28xx_board.output.spi import Spi

    host = 2 if any(it.name == "spi" and it.host == 1 for it in others) else 1
    wiring = (strip["pin"], strip["timing_ns"], strip["reset_us"], strip["wire_bytes"])
    # A C6 rounds 312 ns up to 325, which one chip cannot take. Another cannot take 300.
    is_narrow = chips.by_id(strip["chip"]).traits & chips.NARROW_T0H
    return Spi(*wiring, (host, 3_333_333 if is_narrow else 3_200_000))


def _wire_relays(board: "Board", settings: "list[Fields]") -> None:
    """A relay that stays is not touched, so its supply does not blink."""
    wanted = [(it["relay"]["pin"], it["relay"]["inverted"]) for it in settings if it["relay"]]
    relays: dict[tuple[int, bool], Relay] = {}
    for relay in board.relays:
        relay.settle_ms = 0
        if relay.wiring in wanted:
            relays[relay.wiring] = relay
        else:
            relay.switch(False)
    for driver, strip in zip(board.drivers, settings):
        if strip["relay"]:
            from ws28xx_board.output import relay as relay_module

            wiring = (strip["relay"]["pin"], strip["relay"]["inverted"])
            relay = relays[wiring] = relays.get(wiring) or relay_module.Relay(*wiring)
            relay.settle_ms = max(relay.settle_ms, strip["relay"]["settle_ms"])
            driver.relay = relay
            driver.powered = relay.closed and not relay.settling_ms()
    board.relays = list(relays.values())
