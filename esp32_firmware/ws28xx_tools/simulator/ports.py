"""Finds and checks the ports that the simulated board will bind."""

import errno
import socket
import sys

from ws28xx_tools.errors import UserError


def bind(host: str, port: int, kind: socket.SocketKind, option: str) -> socket.socket:
    """Bind a port, 0 for a free one. A failure names the `option` that chooses another."""
    bound = socket.socket(socket.AF_INET, kind)
    try:
        if kind == socket.SOCK_STREAM:
            bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        bound.bind((host, port))
    except OSError as error:
        bound.close()
        if error.errno in (errno.EADDRINUSE, errno.EACCES):
            raise UserError(
                f"Cannot use port {port}: {error.strerror}. Choose another with {option}"
            ) from None
        raise UserError(f"Cannot listen on {host}: {error.strerror}") from None
    return bound


class Reservation:
    """Keeps a TCP port from being handed to others while the board is off or restarting."""

    def __init__(self, host: str, port: int) -> None:
        self._socket = bind(host, port, socket.SOCK_STREAM, "--port")
        self.port: int = self._socket.getsockname()[1]
        if sys.platform != "linux":  # Only Linux lets the board bind it meanwhile.
            self.close()

    def close(self) -> None:
        self._socket.close()


def free_udp_port(host: str, port: int) -> int:
    with bind(host, port, socket.SOCK_DGRAM, "--ddp-port") as bound:
        return int(bound.getsockname()[1])
