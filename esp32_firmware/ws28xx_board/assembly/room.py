"""Finds memory for an effect of the user's. `route: auto` gives up pulses for it if it must."""

from ws28xx_board import effects
from ws28xx_board.assembly import install, plan
from ws28xx_board.errors import Refusal
from ws28xx_board.files import settings_file
from ws28xx_board.settings import schema
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def for_effect(board: "Board", header: "Fields") -> None:
    present = list(effects.installed.values())
    wanted = [it for it in present if it["name"] != header["name"]] + [header]
    more = budget.for_own_effects(wanted) - budget.for_own_effects(present)
    allowed = budget.allowance(board.free_at_power_on)
    if more <= max(0, allowed - board.used_bytes):
        return
    settings = settings_file.in_use(board)
    strips = schema.full_strips(settings)[: len(board.drivers)]
    asking = [strip for strip in strips if strip["route"] == "pulses"]
    left = max(0, allowed - budget.needed(settings, strips, asking))
    if more > left:
        reason = f"it needs {more // 1000 + 1} KB of memory, and the board has {left // 1000} KB"
        advice = "Make it shorter, or remove another effect, a segment or some pixels"
        raise Refusal(f"{reason}. {advice}", ("data",), "no_memory")
    board.free_at_power_on -= more
    try:
        in_place = plan.for_change(board, settings, strips, strips)
    finally:
        board.free_at_power_on += more
    if not in_place:
        raise Refusal("the board must restart before it has room", ("data",), "no_memory")
    symbols = in_place[0]
    if symbols != [driver.route.symbols for driver in board.drivers]:
        board.catch_up()
        install.install(board, strips, strips, symbols)
