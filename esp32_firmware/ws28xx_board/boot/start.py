"""Power-on: from the flash to lit strips."""

import os

import machine

from ws28xx_board.assembly import identity, install, plan
from ws28xx_board.boot import recovery
from ws28xx_board.effects.own import shelf
from ws28xx_board.errors import Refusal
from ws28xx_board.files import look_files, settings_file, state_file
from ws28xx_board.hardware import socs
from ws28xx_board.light.sources import Animation
from ws28xx_board.onboarding import unclaimed
from ws28xx_board.settings import schema
from ws28xx_board.system import joining, supervisor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_LONG_AFTER_MS = 1 << 28
_RADIO_RETRY_S = 5 * 60


def power_on(board: "Board", crash: str) -> None:
    if machine.reset_cause() == machine.SOFT_RESET:
        # Ctrl-D leaves the radio running and ESP-IDF's memory in pieces, which no budget foresees.
        machine.RTC().memory(b"")
        machine.reset()
    board.soc = socs.identify(os.uname().machine)
    _start_radio(board)
    if "effects" in os.listdir():
        shelf.at_power_on(board, crash)
    settings = _read_settings(board, recovery.crashes() > 0)
    try:
        strips = schema.full_strips(settings)
        recovery.hold_back(board, strips)
        symbols = plan.at_power_on(board, settings, strips)
        install.install(board, strips, [], symbols)
    except Refusal as refusal:
        board.notify(refusal.message + ". The board runs without strips")
        board.trying_settings = False
        strips = []
    _restore(board, settings, strips)
    unclaimed.check(board)
    board.catch_up()


def _start_radio(board: "Board") -> None:
    try:
        joining.switch_on(board)
    except Refusal as refusal:
        board.notify(refusal.message)
    except (OSError, RuntimeError) as error:  # A crash here would keep the lights dark for good.
        board.notify(f"Wi-Fi could not start: {error}")
        supervisor.restart_at_s = _RADIO_RETRY_S  # which frees what the attempt has taken


def _read_settings(board: "Board", has_crashed: bool) -> "Fields":
    board.looks = look_files.names()
    settings, problem = settings_file.load(board.soc)
    if not problem:
        try:
            settings_file.save(settings)  # in their normal form, and as the last good copy
        except Refusal as refusal:
            problem = refusal.message
    if problem:
        board.notify(problem)
    earlier = settings_file.before_trial(board.soc)
    if not earlier:
        return settings
    if earlier.get("wifi") != settings.get("wifi"):
        board.earlier_wifi = earlier.get("wifi")
    proved = settings_file.taken_back(settings, earlier) if has_crashed else settings
    board.taken_back = proved != settings
    board.trying_settings = not board.taken_back
    if board.taken_back:
        board.notify("The board crashed on its newest settings, and runs on those before them")
    return proved


def _restore(board: "Board", settings: "Fields", strips: "list[Fields]") -> None:
    identity.adopt(board, settings)
    state_file.load(board)
    # Through a restart the chips have kept their light, so a fade from dark would be a blink.
    fades_in = machine.reset_cause() == machine.PWRON_RESET
    as_they_were = state_file.take_handover() and not fades_in
    for driver, strip in zip(board.drivers, strips):
        wanted = "restore" if as_they_were else strip["power_on"]
        if wanted == "off" or (wanted == "on" and not driver.strip.lit()):
            driver.strip.apply(driver.strip.base, {"on": wanted == "on"}, _LONG_AFTER_MS)
        driver.strip.show(None, None if fades_in or driver.relay else 0)
    for light in board.lights:
        if isinstance(light.source, Animation):
            # A sunset that had ended must not light up again.
            light.source.time_ms = _LONG_AFTER_MS
    recovery.count_start(board, strips)
