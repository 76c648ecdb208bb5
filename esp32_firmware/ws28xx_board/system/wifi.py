"""Joins the Wi-Fi network and keeps trying for ever. Nothing here waits for the network."""

import network
from micropython import const

from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board

_RETRY_S = const(30)

station = network.WLAN(network.STA_IF)
_away_s = 0
_logged_status = 0


def start(board: "Board") -> None:
    """Switch the radio on. Sockets can be opened after this, joined or not."""
    network.hostname(board.hostname)
    station.active(True)
    station.config(pm=station.PM_NONE)  # Power saving delays commands by hundreds of ms.
    check(board)


def check(board: "Board") -> None:
    """Call once a second."""
    global _away_s, _logged_status
    if not board.wifi or not station.active():
        return
    status = station.status()
    if status == network.STAT_GOT_IP:
        _away_s = -1
    else:
        # The port retries by itself, but gives up for good if one of its retries fails to start.
        # connect() raises while an attempt is pending, so that is ended a second earlier.
        try:
            if _away_s == 0:
                station.connect(board.wifi["ssid"], board.wifi.get("password", ""))
            elif _away_s == _RETRY_S - 1:
                station.disconnect()
        except (OSError, RuntimeError):  # The port raises the latter for codes it has no text for.
            pass  # The next round tries again.
        _away_s = (max(_away_s, 0) + 1) % _RETRY_S
        if status != network.STAT_NO_AP_FOUND and status != network.STAT_WRONG_PASSWORD:
            status = 0
    if status != _logged_status and (status or _logged_status == network.STAT_GOT_IP):
        _logged_status = status
        if status == network.STAT_GOT_IP:
            log.info("Wi-Fi joined: " + station.ifconfig()[0])
        elif status == network.STAT_NO_AP_FOUND:
            log.warning("Wi-Fi network not found")
        else:
            log.warning("Wi-Fi password refused" if status else "Wi-Fi lost")
