"""What the running board tells about itself."""

from ws28xx_board import PROTOCOL, VERSION, effects
from ws28xx_board.output.kernels import GAIN, ONE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.driver import Driver
    from ws28xx_board.fields import Fields


def describe(board: "Board", request: "Fields", data: bytes) -> "Fields":
    return {
        "protocol": PROTOCOL,
        "firmware": VERSION,
        "soc": board.soc,
        "revision": board.revision,
        "effects": effects.names(),
        "palettes": list(effects.palette_names()),
        "looks": board.looks,
        "routes": {str(driver.strip.base.id): driver.route.name for driver in board.drivers},
    }


def strip_status(board: "Board") -> "list[Fields]":
    board.catch_up()
    return [_status(driver) for driver in board.drivers]


def _status(driver: "Driver") -> "Fields":
    driver.meter()
    return {
        "id": driver.strip.base.id,
        "current_ma": driver.current_ma,
        "power_w": driver.current_ma * driver.voltage / 1000,
        "energy_wh": driver.energy_wh(),
        "fps": driver.fps,
        "route": driver.route.name,
        "limited": driver.strip.frame.plan[GAIN] < ONE,
    }
