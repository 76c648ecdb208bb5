"""The station's link. The simulator sends the access points that are in range through a pipe."""

import json

from micropython import const

from . import memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NO_AP_FOUND = const(201)
_BSSID_START = b"\x02\x00\x00\x00\x01"

wanted: "bool | None" = None  # None until the firmware first connects: it needs no Wi-Fi here
retries = True
hotspot_up = False
losses = 0  # lwIP aborts every connection when the link goes
reason = 0  # why the last attempt failed
rssi_dbm = 0
# Rows of `networks.AccessPoint`. None is one that takes any name and password.
access_points: "list[list[Any]] | None" = None

_request: "tuple[str, str, bytes | None]" = ("", "", None)
_joined = -1  # the access point's place
_pipe: "Any" = None
_news = bytearray(1)


def connect(descriptor: int) -> None:
    global _pipe
    _pipe = open(descriptor, "rb")  # noqa: SIM115


def bssid(place: int) -> bytes:
    return _BSSID_START + bytes([place + 1])


def _attempt() -> int:
    """Give the place of the access point that takes the board, or -1.

    ESP-IDF's default scan stops at the first of that name, however weak.
    """
    global reason, rssi_dbm
    name, key, only = _request
    if access_points is None:
        reason, rssi_dbm = 0, -55
        return 0
    reason = NO_AP_FOUND
    for place, (ssid, password, strength, wrong_password, failure) in enumerate(access_points):
        if ssid == name and only in (None, bssid(place)):
            reason, rssi_dbm = failure or (0 if key == password else wrong_password), strength
            return -1 if reason else place
    return -1


def _settle(place: int) -> None:
    global _joined, losses
    losses += _joined >= 0 and place != _joined
    _joined = place
    if place >= 0:
        memory.take_once("wifi_join_bytes")


def join(name: str, key: str, only: "bytes | None") -> None:
    global wanted, _request
    listen()
    wanted, _request = True, (name, key, only)
    _settle(_attempt())


def leave() -> None:
    global wanted, reason
    if wanted:
        wanted, reason = False, 0
        _settle(-1)


def listen() -> None:
    global access_points, losses
    while _pipe.readinto(_news):
        access_points = json.loads(_pipe.readline())
        if wanted is None:
            losses += access_points == []
        elif wanted and (retries or _joined >= 0):
            _settle(_attempt())


def charge_unless_used() -> None:
    """A firmware with no Wi-Fi settings is reachable here, so it pays as if it had joined."""
    if wanted is None:
        for figure in "wifi_init_bytes", "wifi_start_bytes", "wifi_join_bytes":
            memory.take_once(figure)


def joined() -> bool:
    listen()
    return _joined >= 0


def reachable() -> bool:
    return joined() or (wanted is None and access_points != [])
