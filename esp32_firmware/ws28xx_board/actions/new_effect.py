"""A `set_light` that has to load an effect or a palette. Frames go on between its steps."""

from ws28xx_board import effects
from ws28xx_board.effects import painter
from ws28xx_board.light.state import PAINTED, SOLID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def set_light(board: "Board", request: "Fields") -> "Steps":
    change = board.checked(request)
    light = board.light(change["light"])
    if change.get("flash_ms"):
        board.command(request)
        yield {}
        return
    name, palette = change.get("effect", light.effect), change.get("palette", light.palette)
    if name not in (SOLID, PAINTED) and painter.recent[:2] != [name, palette]:
        if effects.exists(name):
            from ws28xx_board.effects import table

            yield None
            painter.recent[:] = table.look_up(name, palette, painter.recent)
        yield None
    board.change(board.light(change["light"]), change)
    yield {}
