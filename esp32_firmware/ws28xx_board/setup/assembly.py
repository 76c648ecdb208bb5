"""Puts new strips in place of the running ones, while the lights stay as they are.

The drivers come from `strips.prepare`, which does all that may be refused. Strips' settings are
taken with their defaults.
"""

from ws28xx_board.light.color import DARK
from ws28xx_board.output.bitstream import Bitstream
from ws28xx_board.output.layout import blank

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.driver import Driver
    from ws28xx_board.fields import Fields
    from ws28xx_board.output.pulses import Pulses
    from ws28xx_board.relay import Relay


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
    board: "Board", drivers: "list[Driver]", strips: "list[Fields]", symbols: "list[int]"
) -> None:
    """`symbols` are what `routes.choose` gave."""
    for driver, strip in zip(drivers, strips):
        if driver not in board.drivers:
            blank(driver.strip.frame.wire, strip)
    for driver in board.drivers:
        driver.route.close()
        del driver.route
        if driver not in drivers:
            # One stale pointer on the stack would otherwise hold on to all of its buffers.
            old = driver.strip
            del old.picture, old.scratch, old.outgoing, old.paint, old.frame.wire
    board.drivers = drivers
    board.lights = [light for driver in drivers for light in driver.strip.lights]
    lists: dict[int, list[int]] = {}
    for driver, strip, its_symbols in zip(drivers, strips, symbols):
        driver.route = _open_route(strip, its_symbols, lists)
    _wire_relays(board, strips)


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
