"""The actions `status` and `restart`."""

import gc

from ws28xx_board.actions.about import strip_status
from ws28xx_board.system import crash, slots, supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board


def status(board: "Board", request: "dict[str, Any]", data: bytes) -> "dict[str, Any]":
    notices = list(board.notices)
    if slots.read().get("failed") == slots.idle():
        notices.append("The last update failed or was cut short, and was rolled back")
    try:
        rssi_dbm = wifi.station.status("rssi")
    except (OSError, RuntimeError):  # not joined
        rssi_dbm = None
    gc.collect()
    return {
        "uptime_s": supervisor.uptime_s,
        "free_bytes": gc.mem_free(),
        "rssi_dbm": rssi_dbm,
        "streaming": board.streaming,
        "last_crash": crash.last(),
        "notices": notices,
        "strips": strip_status(board),
    }


def restart(board: "Board", request: "dict[str, Any]", data: bytes) -> "dict[str, Any]":
    supervisor.restart_soon()
    return {}
