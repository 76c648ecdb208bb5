"""The Wi-Fi networks around the simulated board."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

# ESP-IDF's reasons for a failed connection, from esp_wifi_types_generic.h.
HANDSHAKE_TIMEOUT = 15
AUTH_FAIL = 202
CONNECTION_FAIL = 205


@dataclass(frozen=True)
class AccessPoint:
    ssid: str
    password: str = ""
    rssi_dbm: int = -55
    wrong_password_reason: int = HANDSHAKE_TIMEOUT
    """With this one, which is usual for WPA2, `WLAN.status()` goes on saying connecting."""
    failure_reason: int = 0
    """If set, every connection fails so, with the right password too."""


Networks = Mapping[str, str] | Sequence[AccessPoint] | None
"""Passwords by name, or access points in the order in which a board finds them.

None stands for one that takes any name and password, and shows in no scan. The last byte of an
access point's BSSID is its place in the list, from 1.
"""


def encode(networks: Networks, up: bool) -> bytes:
    """The message that `standins.radio` reads."""
    if isinstance(networks, Mapping):
        networks = [AccessPoint(*entry) for entry in networks.items()]
    points = networks if up else []
    rows = None if points is None else [list(vars(point).values()) for point in points]
    return b"!" + json.dumps(rows, ensure_ascii=False).encode() + b"\n"
