"""`network`, after network_wlan.c: the station, which joins at once if the access point is up."""

from . import memory, radio, soc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

STA_IF = 0
STAT_IDLE = 1000
STAT_CONNECTING = 1001
STAT_GOT_IP = 1010
STAT_NO_AP_FOUND = 201
STAT_WRONG_PASSWORD = 202

_hostname = "mpy-esp32"
_active = False
_taken: "list[str]" = []
_options = {"pm": 1, "reconnects": -1, "txpower": 20}


def hostname(name: "str | None" = None) -> "str | None":
    global _hostname
    if name is None:
        return _hostname
    if len(name.encode()) > 32:
        raise ValueError
    _hostname = name
    return None


def _take_once(figure: str) -> bool:
    if figure not in _taken:
        if not memory.take_for_good(figure):
            return False
        _taken.append(figure)
    return True


def _require_started() -> None:
    if not _active:
        raise OSError("Wifi Not Started")


class WLAN:
    IF_STA = 0
    PM_NONE = 0
    PM_PERFORMANCE = 1
    PM_POWERSAVE = 2

    def __init__(self, interface: int = STA_IF) -> None:
        if not _take_once("wifi_init_bytes"):
            raise OSError("WiFi Out of Memory")
        if interface != STA_IF:
            raise ValueError("invalid WLAN interface identifier")

    def active(self, wanted: object = ...) -> bool:
        global _active
        if wanted is not ...:
            if radio.wanted and not wanted:
                self.disconnect()
            if wanted and not _take_once("wifi_start_bytes"):
                memory.abort("E phy_init: failed to allocate memory for RF calibration data")
            if wanted:
                _take_once("wifi_join_bytes")
            _active = bool(wanted)
        return _active

    def connect(self, ssid: "str | None" = None, key: "str | None" = None) -> None:
        _require_started()
        if radio.wanted and not radio.reachable():
            raise OSError("Wifi Internal State Error")  # the driver is still retrying
        if not ssid:
            raise OSError("Wifi SSID Invalid")
        radio.wanted = True

    def disconnect(self) -> None:
        _require_started()
        if radio.wanted:
            radio.wanted = False
            radio.losses += 1

    def isconnected(self) -> bool:
        return bool(radio.wanted) and radio.reachable()

    def status(self, name: "str | None" = None) -> int:
        if name is None:
            if not radio.wanted:
                return STAT_IDLE
            return STAT_GOT_IP if radio.reachable() else STAT_NO_AP_FOUND
        if name != "rssi":
            raise ValueError("unknown status param")
        if not self.isconnected():
            raise OSError("Wifi Not Connected")
        return -55

    def ifconfig(self) -> "tuple[str, str, str, str]":
        address = "127.0.0.1" if self.isconnected() else "0.0.0.0"
        return address, "255.0.0.0", "0.0.0.0", "0.0.0.0"

    def config(self, name: "str | None" = None, **options: int) -> "Any":
        if name == "mac":
            return soc.mac
        for key in options or (name,):
            if key not in _options:
                raise ValueError("unknown config param")
        _options.update(options)
        return _options[name] if name else None
