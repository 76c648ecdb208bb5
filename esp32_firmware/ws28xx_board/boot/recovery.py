"""Keeps a board within reach when its last starts have failed. docs/updates.md has the steps."""

import asyncio
import json

import machine

from ws28xx_board.errors import Refusal
from ws28xx_board.files import settings_file
from ws28xx_board.system import supervisor, wifi, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_STARTS_FILE = "starts.json"
_CRASHES_TO_GO_WITHOUT = 2  # After a third, the launcher gives the firmware up.
_CUTS_TO_DIM = 3
_CUTS_TO_GO_WITHOUT = 6
_WEAK_SUPPLY_MA = 400  # what a USB port has left beside the board
_SUPPLY_PROVED_S = 5


def crashes() -> int:
    """How many starts in a row have crashed, by the launcher's count."""
    note = machine.RTC().memory()
    count = note[0] - 1 if note else 0
    if count > _CRASHES_TO_GO_WITHOUT:
        # The launcher has changed the firmware, or has waited. Either earns a fresh try.
        machine.RTC().memory(b"\1")
        return 0
    return max(0, count)


def hold_back(board: "Board", strips: "list[Fields]") -> None:
    """Limit the strips, or refuse them, if they may be why the last starts ended."""
    if strips and crashes() >= _CRASHES_TO_GO_WITHOUT:
        raise Refusal("The board has crashed twice as it started")
    cuts = _cuts()
    reason = f"The power has failed {cuts} times as the lights came on; the supply may be too weak"
    if cuts >= _CUTS_TO_GO_WITHOUT:
        raise Refusal(reason)
    if cuts >= _CUTS_TO_DIM:
        board.notify(f"{reason}. They are held to {_WEAK_SUPPLY_MA} mA until the next start")
        for strip in strips:
            share_ma = round(strip["idle_ma"] * strip["pixels"]) + _WEAK_SUPPLY_MA // len(strips)
            strip["max_current_ma"] = min(share_ma, strip["max_current_ma"] or share_ma)


def count_start(board: "Board", strips: "list[Fields]") -> None:
    """A brownout reads as power-on, and may wipe RTC memory, so only the flash can count them."""
    lit = [strip for strip, driver in zip(strips, board.drivers) if driver.strip.lit()]
    most_ma = sum(sum(strip["rgb_ma"]) * strip["pixels"] for strip in lit)
    if most_ma > _WEAK_SUPPLY_MA and machine.reset_cause() == machine.PWRON_RESET:
        try:
            writing.write(_STARTS_FILE, json.dumps({"format": 1, "cut": _cuts() + 1}))
        except Refusal:
            pass  # The flash is full, and the lights come first.


def forget_cuts() -> None:
    writing.remove(_STARTS_FILE)


def _cuts() -> int:
    count = writing.read_json(_STARTS_FILE).get("cut")
    return count if isinstance(count, int) else 0


async def watch(board: "Board") -> None:
    """Ends once this start has proved the supply, and any settings that are on trial."""
    while not board.reached and supervisor.uptime_s < _SUPPLY_PROVED_S:
        await asyncio.sleep_ms(100)
    forget_cuts()
    while board.trying_settings:
        joined = wifi.station and wifi.station.isconnected() and not wifi.on_earlier_network
        if (joined or not board.wifi) and (
            board.reached or supervisor.uptime_s >= supervisor.STEADY_S
        ):
            settings_file.end_trial()
            board.trying_settings, board.earlier_wifi = False, None
        await asyncio.sleep_ms(1000)
