"""What the running board tells about itself."""

from ws28xx_board import PROTOCOL, VERSION, effects

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def describe(board: "Board", request: "Fields", data: "Data") -> "Fields":
    from ws28xx_board.effects import palettes

    return {
        "protocol": PROTOCOL,
        "firmware": VERSION,
        "soc": board.soc,
        "revision": board.revision,
        "features": ["rgbw"],
        "effects": effects.names(),
        "own_effects": effects.installed,
        "palettes": palettes.names(),
        "looks": board.looks,
        "routes": {str(driver.strip.base.id): driver.route.name for driver in board.drivers},
    }
