"""Lets the owner find the board: on its network by mDNS, and failing that by one of its own."""

import asyncio

from micropython import const

from ws28xx_board.onboarding import announcement
from ws28xx_board.system import supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    import network

    from ws28xx_board.board import Board

_ALONE_S = const(10)
_IN_COMPANY_S = const(60)


def show(board: "Board", station: "network.WLAN", api_port: int, has_clients: bool) -> None:
    """Call when `wifi.announce_at_s` has come."""
    wifi.announce_at_s = supervisor.uptime_s + (_IN_COMPANY_S if has_clients else _ALONE_S)
    address = station.ifconfig()[0]
    if address != "0.0.0.0":
        wifi.rescue_at_s = 0
        announcement.announce(board, address, api_port)
    elif 0 < wifi.rescue_at_s <= supervisor.uptime_s and not (wifi.lent or board.claim):
        wifi.rescue_at_s += wifi.RESCUE_AFTER_S  # in case it fails
        if board.api_key:
            _open_rescue_network(board, station, board.api_key)


def _open_rescue_network(board: "Board", station: "network.WLAN", key: bytes) -> None:
    from ws28xx_board.onboarding import rescue

    asyncio.create_task(rescue.run(board, station, key))  # noqa: RUF006
    wifi.lent = True
