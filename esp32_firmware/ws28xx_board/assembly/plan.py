"""Decides, before anything is made, whether strips can run here and by which routes.

Strips come with their defaults. A plan gives each its symbols of RMT memory on the pulses route, or
0 for the other routes.
"""

import os

import machine

from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import socs
from ws28xx_board.system import budget, memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def at_power_on(board: "Board", settings: "Fields", strips: "list[Fields]") -> "list[int]":
    _check_pins(settings, strips)
    allowed = budget.allowance(board.free_at_power_on, stored=True)
    try:
        budget.check(settings, strips, allowed)
    except Refusal as refusal:
        for strip in strips:
            strip["route"] = "auto" if strip["route"] == "pulses" else strip["route"]
        budget.check(settings, strips, allowed)
        board.notify(refusal.message + ". The board runs it on that route")
    symbols = _routes(board, settings, strips, True)
    board.used_bytes = budget.needed(settings, strips, _on_pulses(strips, symbols))
    return symbols


def for_change(
    board: "Board", settings: "Fields", strips: "list[Fields]", running: "list[Fields]"
) -> "tuple[list[int], int] | None":
    """The plan and the board's `used_bytes` after it, or None if it takes a restart."""
    _check_pins(settings, strips)
    allowed = budget.allowance(board.free_at_power_on)
    # What is running has proved to fit, though it may have needed the leniency of power-on.
    explicit = [strip for strip in running if strip["route"] == "pulses"]
    features: Fields = {
        "ddp": board.wants_ddp,
        "max_current_ma": board.supply and board.supply.limit_ma,
    }
    features["in_step"] = bool(board.shared_clock)
    features["inputs"] = [it.settings for it in board.panel.inputs] if board.panel else []
    proved = budget.needed(features, running, explicit)
    budget.check(settings, strips, max(allowed, min(proved, board.used_bytes)))
    is_pinched = memory.system_bytes()[0] < budget.SYSTEM_BYTES_FOR_MORE_CODE
    if is_pinched and _encodings(strips) - _encodings(running):
        return None  # Only a restart frees the machine code for the old one.
    may_pulse = not is_pinched or any(driver.route.symbols for driver in board.drivers)
    for freely in (may_pulse, False):  # `auto` does without pulses, rather than restart for them.
        symbols = _routes(board, settings, strips, freely)
        blocks = _new_blocks(board, strips, running, symbols)
        used = budget.with_blocks(board.used_bytes, blocks, allowed)
        room_bytes = budget.REBUILD_BYTES * (strips != running) + sum(blocks)
        if used is not None and (not room_bytes or budget.has_room(room_bytes)):
            return symbols, max(used, budget.needed(settings, strips, _on_pulses(strips, symbols)))
    return None


def _encodings(strips: "list[Fields]") -> "set[tuple[int, int]]":
    return {(len(strip["color_order"]), strip["bits"]) for strip in strips}


def _check_pins(settings: "Fields", strips: "list[Fields]") -> None:
    taken = socs.psram_pins(os.uname().machine)
    groups = (("Strip", "strips", strips), ("Input", "inputs", settings.get("inputs", ())))
    for kind, key, users in groups:
        for index, user in enumerate(users):
            for pin in [user["pin"]] + ([user["relay"]["pin"]] if user.get("relay") else []):
                try:
                    if pin in taken:
                        raise ValueError
                    machine.Pin(pin)
                except ValueError:
                    reason = f"this MicroPython does not offer GPIO{pin}; PSRAM may have it"
                    raise Refusal(f"{kind} '{user['name']}': {reason}", (key, index, "pin"))


def _routes(
    board: "Board", settings: "Fields", strips: "list[Fields]", freely: bool
) -> "list[int]":
    """Without `freely`, only strips that ask for pulses get them."""
    soc = socs.SOCS[board.soc]
    allowed = budget.allowance(board.free_at_power_on)
    shared = soc.channels - 1  # with none left, machine.bitstream would bit-bang
    chosen = [strip for strip in strips if strip["route"] == "pulses"]
    for strip in strips:
        is_candidate = freely and strip["route"] == "auto" and len(chosen) < shared
        if is_candidate and budget.allows_pulses(settings, strips, chosen + [strip], allowed):
            chosen.append(strip)
    # A larger share of RMT's memory gives its refill interrupt more time.
    count = max(1, len(chosen))
    blocks = shared // count
    if len(chosen) == len(strips):  # The last channel must still be one that can send.
        blocks = soc.blocks if count == 1 else min(soc.blocks // count, shared // (count - 1))
    return [soc.block_symbols * blocks if strip in chosen else 0 for strip in strips]


def _on_pulses(strips: "list[Fields]", symbols: "list[int]") -> "list[Fields]":
    return [strip for strip, its_symbols in zip(strips, symbols) if its_symbols]


def _new_blocks(
    board: "Board", strips: "list[Fields]", running: "list[Fields]", symbols: "list[int]"
) -> "list[int]":
    """The sizes of the buffers that no running strip hands on."""
    blocks = []
    for strip, its_symbols in zip(strips, symbols):
        wanted = budget.strip_blocks(strip) + (budget.pulses_blocks(strip) if its_symbols else [])
        for old, driver in zip(running, board.drivers):
            if old["id"] == strip["id"]:
                held = budget.strip_blocks(old)
                if its_symbols and keeps_route(old, driver.route.symbols, strip, its_symbols):
                    held += budget.pulses_blocks(old)
                for size in held:
                    if size in wanted:
                        wanted.remove(size)
        blocks += wanted
    return blocks


def keeps_route(old: "Fields", old_symbols: int, strip: "Fields", symbols: int) -> bool:
    keys = ("id", "pin", "timing_ns", "reset_us", "wire_bytes")
    is_like = old_symbols == symbols and (old["route"] == "spi") == (strip["route"] == "spi")
    return is_like and all(old[key] == strip[key] for key in keys)
