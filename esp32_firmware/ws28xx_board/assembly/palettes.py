"""Puts changed palettes of the user's own to use, also on the lights that show them."""

from ws28xx_board import effects
from ws28xx_board.effects import painter
from ws28xx_board.light.sources import Animation
from ws28xx_board.light.state import DEFAULT_PALETTE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.board import Board
    from ws28xx_board.light.sources import Recipe


def adopt(board: "Board", wanted: "dict[str, str]") -> None:
    before = effects.own_palettes
    changed = [name for name in set(before).union(wanted) if before.get(name) != wanted.get(name)]
    gone = [name for name in changed if name not in wanted]
    effects.own_palettes.clear()
    effects.own_palettes.update(wanted)
    for light in board.lights:
        earlier = light.tuning_before_look
        if earlier and earlier[2] in gone:
            light.tuning_before_look = (earlier[0], earlier[1], DEFAULT_PALETTE)
        if light.palette in gone:
            light.palette = DEFAULT_PALETTE
            light.leave_look()
            board.announce(light, True)
            board.announce(light.strip.base)
    theirs = [name for name, header in effects.installed.items() if header["palette"] in changed]
    renew(board, lambda recipe: recipe[1] in changed or recipe[0] in theirs)


def renew(board: "Board", is_outdated: "Callable[[Recipe], bool]") -> None:
    """Cross-fade these effects into their new selves, which go on from the same moment."""
    painter.recent.clear()
    board.catch_up()
    for driver in board.drivers:
        strip = driver.strip
        sources = [light.source for light in strip.lights] + [zone.source for zone in strip.zones]
        outdated = [it for it in sources if isinstance(it, Animation) and is_outdated(it.recipe)]
        for animation in outdated:
            animation.recipe = (animation.recipe[0], "", 0, 0, 0)  # which no light asks for
        if outdated:
            strip.show(None, None)
    board.wake()
