"""The board's list of the user's effects, kept in step with their files and with the lights."""

import machine

from ws28xx_board import effects
from ws28xx_board.effects.own import running
from ws28xx_board.errors import Refusal
from ws28xx_board.files import effect_files, revision
from ws28xx_board.light.state import SOLID
from ws28xx_board.system import budget, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

# How the launcher begins the two crashes that an effect can cause.
_HUNG, _PANICKED = "The firmware hung", "The chip panicked"


def at_power_on(board: "Board", crash: str) -> None:
    suspects = effect_files.take_running()
    event = "hung" if crash.startswith(_HUNG) else "crashed" if crash == _PANICKED else ""
    for header in effect_files.headers():
        if event and header["name"] in suspects.get("running", ()):
            header = _stored_as_off(header, f"the board {event} while it ran")
        enter(board, header["name"], header)
    if event and "trying" in suspects:
        board.notify(f"The effect '{suspects['trying']}' {event} the board, and was not installed")
    if event and suspects:
        machine.RTC().memory(b"\1")  # The crash does not count against the strips or the firmware.


def enter(board: "Board", name: str, header: "Fields | None") -> None:
    """Put an effect in the list, or with None take it out."""
    board.free_at_power_on += budget.for_own_effects(list(effects.installed.values()))
    effects.installed.pop(name, None)
    effects.takes_color.pop(name, None)
    if header:
        running.board, effects.start_own = board, running.design_of
        effects.installed[name] = header
        if not header["off"]:
            effects.takes_color[name] = not header["palette"]
    board.free_at_power_on -= budget.for_own_effects(list(effects.installed.values()))


def change(board: "Board", name: str, header: "Fields | None") -> None:
    """As `enter`, on a running board. Lights that lose their effect show their colour."""
    from ws28xx_board.assembly import palettes

    enter(board, name, header)
    running.drop([name])
    showing = [light for light in board.lights if light.effect == name]
    for light in showing:
        if not effects.exists(name):
            light.effect = SOLID
            light.leave_look()
            board.save_soon()
    palettes.renew(board, lambda recipe: recipe[0] == name)
    revision.revise(board, name + str(header))
    for light in showing:
        board.announce(light)
        board.announce(light.strip.base)


def switch_off_failed(board: "Board") -> None:
    from ws28xx_board.effects.own import faults

    for name, guard in list(running.guards.items()):
        if guard.fault is not None:
            change(board, name, _stored_as_off(effects.installed[name], faults.of_guard(guard)))


def _stored_as_off(header: "Fields", reason: str) -> "Fields":
    header = dict(header, off=reason)
    log.warning(effect_files.notice(header))
    try:
        effect_files.write(header, effect_files.read(header["name"])[1])
    except Refusal:
        pass  # The flash is full or the file damaged. It is off until the next start.
    return header
