"""The actions `status` and `restart`."""

from ws28xx_board import effects
from ws28xx_board.files.effect_files import notice
from ws28xx_board.pixels.kernels import GAIN, ONE
from ws28xx_board.system import collecting, crash, memory, slots, supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data, Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.output.driver import Driver


def status(board: "Board", request: "Fields", data: "Data") -> "Steps":
    """The integration asks twice a minute, so no step may be long enough to see."""
    yield None
    notices = board.notices + [notice(it) for it in effects.installed.values() if it["off"]]
    if slots.read().get("failed") == slots.idle():
        notices.append("The last update failed or was cut short, and was rolled back")
    yield None
    last_crash = crash.last()
    yield None
    garbage_bytes = collecting.tidy()
    yield None
    free_bytes = memory.free_bytes() + garbage_bytes
    system_bytes, least_system_bytes = memory.system_bytes()
    yield None
    board.catch_up()
    strips = [_strip_status(driver) for driver in board.drivers]
    yield None
    yield {
        "uptime_s": supervisor.uptime_s,
        "free_bytes": free_bytes,
        "system_bytes": system_bytes,
        "least_system_bytes": least_system_bytes,
        "rssi_dbm": _rssi_dbm(),
        "streaming": board.streaming,
        "last_crash": last_crash,
        "notices": notices,
        "strips": strips,
    }


def _rssi_dbm() -> "int | None":
    try:
        return wifi.station.status("rssi") if wifi.station else None
    except (OSError, RuntimeError):  # not joined
        return None


def _strip_status(driver: "Driver") -> "Fields":
    driver.meter()
    frame = driver.strip.frame
    # A strip that is off gets none of a shared supply, and lacks nothing.
    is_lit = frame.limit is not None and frame.limit.slider > 0
    return {
        "id": driver.strip.base.id,
        "current_ma": driver.current_ma,
        "power_w": driver.current_ma * driver.voltage / 1000,
        "energy_wh": driver.energy_wh(),
        "fps": driver.fps,
        "route": driver.route.name,
        "limited": is_lit and frame.plan[GAIN] < ONE,
    }


def restart(board: "Board", request: "Fields", data: "Data") -> None:
    supervisor.restart_soon()
