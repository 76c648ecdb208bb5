"""`network`, after network_wlan.c. The station joins, or fails to, at once."""

import json

from micropython import const

from . import clock, kinds, link, memory, radio, soc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

STA_IF = 0
AP_IF = 1
AUTH_OPEN = 0
AUTH_WPA2_PSK = 3
AUTH_WPA_WPA2_PSK = 4
STAT_IDLE = 1000
STAT_CONNECTING = 1001
STAT_GOT_IP = 1010
STAT_BEACON_TIMEOUT = 200
STAT_NO_AP_FOUND = 201
STAT_WRONG_PASSWORD = 202
STAT_ASSOC_FAIL = 203
STAT_CONNECT_FAIL = 203
STAT_HANDSHAKE_TIMEOUT = 204
STAT_NO_AP_FOUND_W_COMPATIBLE_SECURITY = 210
STAT_NO_AP_FOUND_IN_AUTHMODE_THRESHOLD = 211
STAT_NO_AP_FOUND_IN_RSSI_THRESHOLD = 212

_READ_AS_WRONG_PASSWORD = (202, 205)  # The latter is any failed connection.
_SCAN_MS = const(13 * 120)  # each channel for ESP-IDF's default time
_OLD_NAMES = {"essid": "ssid", "password": "key", "authmode": "security"}

address = ""
_hostname = "mpy-esp32"
_active = [False, False]
_options: "tuple[dict[str, Any], ...]" = (
    {"pm": 1, "reconnects": -1, "txpower": 20},
    {"ssid": "ESP_000001", "key": "", "security": AUTH_OPEN, "channel": 1, "max_clients": 4},
)


def hostname(name: "str | None" = None) -> "str | None":
    global _hostname
    if name is None:
        return _hostname
    if len(name.encode()) > 32:
        raise ValueError
    _hostname = name
    return None


def _text(given: "str | bytes | None") -> str:
    return given.decode() if isinstance(given, bytes) else given or ""


def _report_hotspot() -> None:
    radio.hotspot_up = _active[AP_IF]
    options = _options[AP_IF]
    key = options["key"] if options["security"] else ""
    link.send_text(kinds.HOTSPOT, json.dumps([options["ssid"], key] if _active[AP_IF] else None))


def _attempting() -> bool:
    return bool(radio.wanted) and not radio.joined() and radio.retries


class WLAN:
    IF_STA = STA_IF
    IF_AP = AP_IF
    PM_NONE = 0
    PM_PERFORMANCE = 1
    PM_POWERSAVE = 2
    SEC_OPEN = AUTH_OPEN
    SEC_WPA2 = AUTH_WPA2_PSK
    SEC_WPA_WPA2 = AUTH_WPA_WPA2_PSK

    def __init__(self, interface: int = STA_IF) -> None:
        if not memory.take_once("wifi_init_bytes"):
            raise OSError("WiFi Out of Memory")
        if interface not in (STA_IF, AP_IF):
            raise ValueError("invalid WLAN interface identifier")
        self._interface = interface

    def active(self, wanted: object = ...) -> bool:
        if wanted is not ...:
            if wanted and not (
                memory.has_room(memory.RF_CALIBRATION_BYTES)
                and memory.take_once("wifi_start_bytes")
            ):
                memory.abort("E phy_init: failed to allocate memory for RF calibration data")
            _active[self._interface] = bool(wanted)
            if self._interface == AP_IF:
                if wanted and not memory.take_once("hotspot_bytes"):
                    raise OSError("WiFi Out of Memory")
                _report_hotspot()
            elif not wanted:
                radio.leave()
        return _active[self._interface]

    def connect(self, ssid: "Any" = None, key: "Any" = None, *, bssid: "Any" = None) -> None:
        if bssid is not None and len(bssid) != 6:
            raise ValueError
        if not _active[STA_IF]:
            raise OSError("Wifi Not Started")
        if _attempting():
            raise OSError("Wifi Internal State Error")
        if not ssid:
            raise OSError("Wifi SSID Invalid")
        radio.join(_text(ssid), _text(key), bssid)

    def disconnect(self) -> None:
        if not _active[STA_IF]:
            raise OSError("Wifi Not Started")
        radio.leave()

    def scan(self) -> "list[tuple[Any, ...]]":
        if not _active[STA_IF]:
            raise OSError("STA must be active")
        if _attempting():
            return []  # ESP-IDF refuses, and the port does not say so.
        clock.sleep_ms(_SCAN_MS)
        radio.listen()
        found = [
            (ssid.encode(), radio.bssid(place), 1, rssi_dbm, AUTH_WPA2_PSK if key else 0, False)
            for place, (ssid, key, rssi_dbm, _, _) in enumerate(radio.access_points or ())
        ]
        memory.as_firmware(bytearray, 96 * len(found))  # what these cost a board
        return sorted(found, key=lambda row: -row[3])

    def isconnected(self) -> bool:
        return self._interface == STA_IF and radio.joined()

    def status(self, name: "str | None" = None) -> "int | None":
        if name is None:
            return self._station_status() if self._interface == STA_IF else None
        if name != "rssi":
            raise ValueError("unknown status param")
        if not self.isconnected():
            raise OSError("Wifi Not Connected")
        return radio.rssi_dbm

    def _station_status(self) -> int:
        if radio.joined():
            return STAT_GOT_IP
        if radio.reason in _READ_AS_WRONG_PASSWORD:
            return STAT_WRONG_PASSWORD
        if radio.reason != STAT_NO_AP_FOUND and _attempting():
            return STAT_CONNECTING
        return radio.reason or STAT_IDLE

    def ifconfig(self) -> "tuple[str, str, str, str]":
        if self._interface == AP_IF:
            return "192.168.4.1", "255.255.255.0", "192.168.4.1", "0.0.0.0"
        return address if radio.reachable() else "0.0.0.0", "255.0.0.0", "0.0.0.0", "0.0.0.0"

    def config(self, name: "str | None" = None, **changes: "Any") -> "Any":
        if name == "mac":
            return soc.mac
        options = _options[self._interface]
        for given in changes or (name or "",):
            key = _OLD_NAMES.get(given, given)
            if key not in options or (name and key == "key"):
                raise ValueError("unknown config param")
            if name:
                return options[key]
            options[key] = changes[given]
        radio.retries = _options[STA_IF]["reconnects"] < 0
        if self._interface == AP_IF:
            if options["security"] and len(options["key"]) < 8:
                raise OSError("Wifi Invalid Password")
            _report_hotspot()
        return None
