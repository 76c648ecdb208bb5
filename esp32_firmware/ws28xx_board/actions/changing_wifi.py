"""The actions that move the board to another Wi-Fi network."""

import asyncio

from micropython import const

from ws28xx_board.errors import Refusal
from ws28xx_board.onboarding import networks
from ws28xx_board.system import wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    import network

    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_ANSWER_MS = const(1000)  # for the answer to leave by the old network


def set_wifi(board: "Board", request: "Fields", data: "Data") -> "Fields":
    wanted = networks.checked(request)
    if wifi.lent or not wifi.station:
        raise Refusal("The board is already trying another network", code="conflict")
    asyncio.create_task(_change(board, wifi.station, wanted))  # noqa: RUF006
    wifi.lent, wifi.change = True, "pending"
    return {}


def get_wifi(board: "Board", request: "Fields", data: "Data") -> "Fields":
    used = board.earlier_wifi if wifi.on_earlier_network else board.wifi
    return {"ssid": used and used["ssid"], "change": wifi.change}


async def _change(board: "Board", station: "network.WLAN", wanted: "Fields") -> None:
    outcome = networks.FAILED
    try:
        await asyncio.sleep_ms(_ANSWER_MS)
        outcome = await networks.move(board, station, wanted)
    finally:
        wifi.lent, wifi.change = False, outcome
