"""Switches the radio on, joins the Wi-Fi network, and keeps trying for ever."""

import network

from ws28xx_board.errors import Refusal
from ws28xx_board.system import budget, log, memory, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

_RETRY_S = 30
_PATIENCE_S = 20
_WEAK_DBM = -70
_WORTH_A_MOVE_DB = 10

_FALLEN_BACK = "The new Wi-Fi network could not be joined, so the one before it is in use"


def switch_on(board: "Board") -> None:
    """The radio takes its memory here, so no strip can starve it. Sockets work from now on."""
    if memory.system_bytes()[0] < budget.RADIO_BYTES:  # ESP-IDF would abort
        raise Refusal("This chip has too little memory for Wi-Fi. It needs PSRAM, and its image")
    station = network.WLAN(network.STA_IF)
    board.mac = station.config("mac")
    board.hostname = "ws28xx-" + board.mac[3:].hex()
    network.hostname(board.hostname)
    station.active(True)
    station.config(pm=station.PM_NONE)  # Power saving delays commands by hundreds of ms.
    wifi.station = station


def advance(board: "Board", station: network.WLAN) -> None:
    """One second's work."""
    status = station.status()
    _log_change(board, station, status)
    try:
        if status == network.STAT_GOT_IP:
            wifi.away_s = 0
            _settle(board, station)
        else:
            _retry(board, station)
    except (OSError, RuntimeError):  # The port raises the latter for codes it has no text for.
        pass  # The next round tries again.


def _retry(board: "Board", station: network.WLAN) -> None:
    """The port retries by itself, but gives up for good if one of its retries fails to start."""
    rounds, second = divmod(wifi.away_s, _RETRY_S)
    wifi.away_s += 1
    if second == 0 and (rounds or not wifi.settled):
        wifi.on_earlier_network = bool(rounds % 2 and board.earlier_wifi)
        station.connect(*_credentials(board))
    elif second == _RETRY_S - 1:
        station.disconnect()  # connect() raises while an attempt is pending
    wifi.settled = False


def _credentials(board: "Board") -> "tuple[str, str]":
    chosen: Fields = (wifi.on_earlier_network and board.earlier_wifi) or board.wifi or {}
    return chosen["ssid"], chosen.get("password", "")


def _settle(board: "Board", station: network.WLAN) -> None:
    """ESP-IDF joins the first access point of that name that it hears, and not the strongest."""
    rssi_dbm = station.status("rssi")
    wifi.settled = True
    if rssi_dbm >= _WEAK_DBM:
        return
    if board.streaming or any(driver.strip.moving for driver in board.drivers):
        wifi.look_again_s = _RETRY_S  # A scan stops everything for two seconds.
    else:
        ssid, password = _credentials(board)
        heard = [(found[3], found[1]) for found in station.scan() if found[0] == ssid.encode()]
        if heard and max(heard)[0] >= rssi_dbm + _WORTH_A_MOVE_DB:
            log.info("Wi-Fi is moving to a stronger access point")
            station.disconnect()
            station.connect(ssid, password, bssid=max(heard)[1])


def _log_change(board: "Board", station: network.WLAN, status: int) -> None:
    if status == wifi.logged_status:
        return
    if status == network.STAT_GOT_IP:
        log.info("Wi-Fi joined: " + station.ifconfig()[0])
        wifi.announce_at_s = 0
        if _FALLEN_BACK in board.notices:
            board.notices.remove(_FALLEN_BACK)
        if wifi.on_earlier_network:
            board.notify(_FALLEN_BACK)
    elif status == network.STAT_NO_AP_FOUND:
        log.warning("Wi-Fi network not found")
    elif status == network.STAT_WRONG_PASSWORD:  # The port says so of any failed connection.
        log.warning("Wi-Fi password refused, or the access point is too weak or too busy")
    elif wifi.logged_status == network.STAT_GOT_IP:
        log.warning("Wi-Fi lost")
        status = 0
    elif wifi.away_s == _PATIENCE_S and not wifi.logged_status:
        log.warning("Wi-Fi is not joining. A wrong password often looks like this")
    else:
        return
    wifi.logged_status = status
