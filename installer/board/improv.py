"""Gets a new board's first network from the installer page, by Improv over the serial port.

A packet is the header, a kind, a length, the data, and the sum of all those bytes.
"""

import json
import os
import select
import sys
import time

import network
from micropython import const

_HEADER = b"IMPROV\x01"
_STATE, _ERROR, _REQUEST, _RESULT = 1, 2, 3, 4
_READY, _JOINING, _JOINED = 2, 3, 4
_NO_ERROR, _BAD_PACKET, _UNKNOWN_COMMAND, _CANNOT_JOIN = 0, 1, 2, 3
_SET_NETWORK, _GET_STATE, _GET_INFO, _GET_NETWORKS = 1, 2, 3, 4

_BYTE_GAP_MS = const(500)
_REFUSED_MS = const(10_000)  # Before this, a failure may be just the first of several attempts.
_JOIN_MS = const(25_000)
_POLL_MS = const(100)

_input = select.poll()
_input.register(sys.stdin, select.POLLIN)


def ask_for_network(version: str, chip: str) -> None:
    """Return once the settings have a network."""
    with open("settings.json") as file:
        settings = json.load(file)
    if "wifi" in settings:
        return
    station = network.WLAN(network.STA_IF)
    network.hostname("ws28xx-" + station.config("mac")[3:].hex())
    station.active(True)
    _send(_STATE, bytes([_READY]))
    while not (wifi := _serve_request(station, version, chip)):
        pass
    settings["wifi"] = wifi
    with open("settings.new", "w") as file:
        json.dump(settings, file)
    os.rename("settings.new", "settings.json")
    _send(_STATE, bytes([_JOINED]))
    _answer(_SET_NETWORK)
    time.sleep_ms(_POLL_MS)  # for that to leave


def _serve_request(station: "network.WLAN", version: str, chip: str) -> "dict[str, str] | None":
    """Give the network, if this request had the board join one."""
    request = _receive()
    if len(request) < 2 or request[1] != len(request) - 2:
        _send(_ERROR, bytes([_BAD_PACKET]))
    elif request[0] == _GET_STATE:
        _send(_STATE, bytes([_READY]))
    elif request[0] == _GET_INFO:
        _answer(_GET_INFO, "ws28xx", version, chip, network.hostname())
    elif request[0] == _GET_NETWORKS:
        _list_networks(station)
    elif request[0] == _SET_NETWORK:
        return _try_network(station, request[2:])
    else:
        _send(_ERROR, bytes([_UNKNOWN_COMMAND]))
    return None


def _list_networks(station: "network.WLAN") -> None:
    listed = set()
    for name, _, _, rssi_dbm, security, _ in sorted(station.scan(), key=lambda row: -row[3]):
        if name not in listed and (ssid := _text(name)):
            listed.add(name)
            _answer(_GET_NETWORKS, ssid, str(rssi_dbm), "YES" if security else "NO")
    _answer(_GET_NETWORKS)


def _try_network(station: "network.WLAN", data: bytes) -> "dict[str, str] | None":
    """`data` is a name and a password, each after its length."""
    middle = 1 + data[0] if data else 0
    if middle >= len(data) or data[middle] != len(data) - middle - 1:
        _send(_ERROR, bytes([_BAD_PACKET]))
        return None
    name, key = data[1:middle], data[middle + 1 :]
    ssid, password = _text(name), _text(key)
    _send(_ERROR, bytes([_NO_ERROR]))
    _send(_STATE, bytes([_JOINING]))
    fits = len(name) <= 32 and len(key) <= 64
    if fits and ssid and password is not None and _join(station, ssid, password):
        return {"ssid": ssid, "password": password}
    _send(_ERROR, bytes([_CANNOT_JOIN]))
    _send(_STATE, bytes([_READY]))
    return None


def _join(station: "network.WLAN", ssid: str, password: str) -> bool:
    try:
        station.connect(ssid, password)
        for waited_ms in range(0, _JOIN_MS, _POLL_MS):
            status = station.status()
            if status == network.STAT_GOT_IP:
                return True
            if waited_ms >= _REFUSED_MS and status != network.STAT_CONNECTING:
                break
            time.sleep_ms(_POLL_MS)
        station.disconnect()  # It would go on trying, and could not scan meanwhile.
    except (OSError, RuntimeError):  # The port raises the latter for codes it has no text for.
        pass
    return False


def _text(raw: bytes) -> "str | None":
    """None for what the settings could not hold."""
    try:
        return str(raw, "utf-8") if all(byte >= 32 for byte in raw) else None
    except UnicodeError:
        return None


def _receive() -> bytes:
    """The data of the next request, or nothing if it arrived damaged."""
    while True:
        packet = b""
        while packet != _HEADER:
            packet = (packet + sys.stdin.buffer.read(1))[-len(_HEADER) :]
        # A sender that stops halfway must not make the next packet pass for the rest.
        while _missing_bytes(packet) and _input.poll(_BYTE_GAP_MS):
            packet += sys.stdin.buffer.read(1)
        if not _missing_bytes(packet) and packet[len(_HEADER)] == _REQUEST:
            return packet[len(_HEADER) + 2 : -1] if sum(packet[:-1]) & 255 == packet[-1] else b""


def _missing_bytes(packet: bytes) -> int:
    length_at = len(_HEADER) + 1
    return length_at + 2 + (packet[length_at] if len(packet) > length_at else 0) - len(packet)


def _answer(command: int, *texts: str) -> None:
    data = b"".join(bytes([len(raw)]) + raw for raw in (text.encode() for text in texts))
    _send(_RESULT, bytes([command, len(data)]) + data)


def _send(kind: int, data: bytes) -> None:
    packet = _HEADER + bytes([kind, len(data)]) + data
    # The page looks for packets at the start of a line.
    sys.stdout.buffer.write(b"\n" + packet + bytes([sum(packet) & 255]) + b"\n")
