"""Sends the board's mDNS on, from the simulator's own address and with its own port."""

import contextlib
import ipaddress
import socket
import struct

_MDNS = "224.0.0.251", 5353
_UDP_HEADER = struct.Struct(">4H")
_SRV_DATA = struct.Struct(">3H")  # priority, weight and port


def own_address(host: str) -> str:
    """The address at which a simulator that listens on `host` can be reached."""
    address = socket.gethostbyname(host or "0.0.0.0")
    if address == "0.0.0.0":
        address = "127.0.0.1"
        with contextlib.suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.connect(_MDNS)  # This only looks the route up.
            address = probe.getsockname()[0]
    return address


def send(packet: bytes, address: str, board_port: int, own_port: int) -> None:
    """`packet` is what the board wrote to a raw socket. As on a network, a bad one is lost."""
    source_port, port, length, _ = _UDP_HEADER.unpack_from(packet)
    if (port, length) != (_MDNS[1], len(packet)):
        return
    message = packet[_UDP_HEADER.size :]
    message = message.replace(_SRV_DATA.pack(0, 0, board_port), _SRV_DATA.pack(0, 0, own_port))
    hops = 0 if ipaddress.ip_address(address).is_loopback else 255
    with contextlib.suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as sock:
        sock.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(address))
        sock.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, hops)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        with contextlib.suppress(OSError):  # This computer's own responder may not share it.
            sock.bind((address, source_port))
        sock.sendto(message, _MDNS)
