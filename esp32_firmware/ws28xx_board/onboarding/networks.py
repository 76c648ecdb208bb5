"""Trying another Wi-Fi network. It is stored only once joined, so any failure leaves the old."""

import asyncio

import network
from micropython import const

from ws28xx_board.errors import Refusal
from ws28xx_board.system import log, supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

JOINED = "joined"
NOT_FOUND = "not_found"
REFUSED = "refused"
FAILED = "failed"

_LEAVE_MS = const(500)  # The driver reports a link as lost some time after it is told to end it.
_POLL_MS = const(100)
_DOUBT_S = const(15)  # Before this, a failure may be just the first of the port's attempts.
_GIVE_UP_S = const(30)
_MOST_LISTED = const(16)


def checked(request: "Fields") -> "Fields":
    """The `wifi` settings for an `ssid` and a `password`, or a Refusal."""
    from ws28xx_board import fields
    from ws28xx_board.settings import schema

    wanted = fields.read(request, schema.WIFI, ("ssid",))
    if 0 < len(wanted.get("password", "").encode()) < 8:
        raise Refusal("A Wi-Fi password has at least 8 characters", ("password",))
    return wanted


async def leave(station: network.WLAN) -> None:
    """End the link, or the attempt at one: while that lasts, the port cannot connect or scan."""
    wifi.settled = False
    wifi.away_s = wifi.logged_status = 0
    try:
        station.disconnect()
    except (OSError, RuntimeError):  # The port raises the latter for codes it has no text for.
        pass
    await asyncio.sleep_ms(_LEAVE_MS)


def nearby(station: network.WLAN) -> "list[tuple[str, int, bool]]":
    """Each network's name and strength in dBm, and if it has a password. Blocks for two seconds."""
    try:
        heard = station.scan()
    except (OSError, RuntimeError):
        return []  # A name can still be typed.
    listed: list[tuple[str, int, bool]] = []
    for name, _, _, rssi_dbm, security, _ in sorted(heard, key=lambda row: -row[3]):
        try:
            ssid = str(name, "utf-8")
        except UnicodeError:
            continue  # The settings could not hold it.
        if ssid and min(name) >= 32 and all(ssid != other[0] for other in listed):
            listed.append((ssid, rssi_dbm, bool(security)))
    return listed[:_MOST_LISTED]


async def join(
    station: network.WLAN, wanted: "Fields", is_called_off: "Callable[[], object]" = bool
) -> str:
    """Give JOINED, or the reason why not. The station must be idle, and is again if it fails."""
    began_s = supervisor.uptime_s
    try:
        station.connect(wanted["ssid"], wanted.get("password", ""))
        while not station.isconnected():
            await asyncio.sleep_ms(_POLL_MS)
            status = station.status()
            has_failed = status in (network.STAT_NO_AP_FOUND, network.STAT_WRONG_PASSWORD)
            patience_s = _DOUBT_S if has_failed else _GIVE_UP_S
            if supervisor.uptime_s - began_s >= patience_s or is_called_off():
                break
        if station.isconnected():
            return JOINED
        reason = _reason(station)
    except (OSError, RuntimeError):
        reason = FAILED
    await leave(station)
    return reason


def _reason(station: network.WLAN) -> str:
    """A wrong WPA2 password mostly reads as still connecting, and so does waiting for DHCP."""
    if station.status() == network.STAT_NO_AP_FOUND:
        return NOT_FOUND
    try:
        station.status("rssi")
    except (OSError, RuntimeError):  # It is not even associated.
        return REFUSED
    return FAILED


async def move(board: "Board", station: network.WLAN, wanted: "Fields") -> str:
    """Join a network and store it, or give the reason why not. Set `wifi.lent` first."""
    await leave(station)
    outcome = await join(station, wanted)
    if outcome == JOINED:
        try:
            _store(board, wanted)
        except Refusal as refusal:
            log.error(refusal.message)
            await leave(station)
            outcome = FAILED
    if outcome != JOINED:
        log.warning("The new Wi-Fi network was not joined: " + outcome)
    return outcome


def _store(board: "Board", wanted: "Fields") -> None:
    from ws28xx_board.files import settings_file

    settings_file.amend("wifi", wanted)
    board.wifi, board.earlier_wifi = wanted, None
    wifi.on_earlier_network = False
