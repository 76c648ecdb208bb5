"""The listening socket, and who may stay when there are more clients than room."""

import asyncio
import socket

from micropython import const

from ws28xx_board.api import greeting
from ws28xx_board.api.session import Session
from ws28xx_board.onboarding import presence
from ws28xx_board.system import collecting, log, supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board

HOST = "0.0.0.0"
PORT = 6053

_MAX_CLIENTS = const(4)
_MAX_CONNECTIONS = const(6)  # the rest are still in their handshake; lwIP has few sockets

# The same on lwIP, Linux and macOS. Only the ESP32 port has names for them.
_IPPROTO_TCP = const(6)
_TCP_NODELAY = const(1)

_sessions: "list[Session]" = []  # oldest first
_visited = False  # Someone has connected since the housekeeper last looked.


def _changed(light: "Any", tuned: bool) -> None:
    for session in _sessions:
        try:
            session.changed(light, tuned)
        except MemoryError:
            session.close()  # It would miss this change; reconnecting gives it every state.


def _logged(level: int, text: str) -> None:
    for session in _sessions:
        session.logged(level, text)


def _forget_closed() -> None:
    for index in range(len(_sessions) - 1, -1, -1):
        if _sessions[index].closed:
            del _sessions[index]


def _strangers() -> "list[Session]":
    """Those who have yet to prove the key."""
    return [session for session in _sessions if not session.link.received]


def _settle(newcomer: Session) -> None:
    """A client has proved the key. If need be, the one that was silent longest makes room."""
    _forget_closed()
    others = [other for other in _sessions if other.link.received and other is not newcomer]
    if len(others) >= _MAX_CLIENTS:
        max(others, key=lambda other: other.silent_s).close()
    newcomer.board.reached = True


def _accept(board: "Board", listener: socket.socket) -> None:
    global _visited
    sock = listener.accept()[0]
    _visited = True
    collecting.tidy_soon()
    try:
        if board.restarting:
            raise OSError
        _forget_closed()
        if len(_sessions) >= _MAX_CONNECTIONS:
            # Only a stranger makes room for a stranger, and first one that has shown nothing.
            min(_strangers(), key=lambda session: int(session.link.greeted)).close()
        sock.setblocking(False)
        sock.setsockopt(_IPPROTO_TCP, _TCP_NODELAY, 1)
        _sessions.append(Session(board, sock, _settle))
    except Exception:
        sock.close()
        raise


async def _keep_house(board: "Board") -> None:
    global _visited
    while True:
        await asyncio.sleep_ms(1000)
        try:
            for session in _sessions:
                session.second_passed()
            _forget_closed()
            if wifi.station and supervisor.uptime_s >= wifi.announce_at_s:
                presence.show(board, wifi.station, PORT, bool(_sessions))
            if _visited and not _strangers():
                _visited = False
                await greeting.prepare_spare()
                collecting.tidy_soon()
        except (MemoryError, OSError):
            pass  # The next round tries again.


def _listen(board: "Board", listener: socket.socket) -> None:
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    listener.bind(socket.getaddrinfo(HOST, PORT)[0][-1])
    listener.listen(_MAX_CONNECTIONS)
    listener.setblocking(False)
    board.on_change = _changed
    log.listener = _logged


async def serve(board: "Board") -> None:
    """Serve the API for ever."""
    listener = socket.socket()
    housekeeper = asyncio.create_task(_keep_house(board))
    try:
        _listen(board, listener)
        knocks = asyncio.StreamReader(listener)
        while True:
            try:
                await knocks.readinto(bytearray())  # Reading nothing only waits for a client.
                _accept(board, listener)
            except (OSError, MemoryError):
                await asyncio.sleep_ms(100)  # The client left, or sockets or memory ran out.
    finally:
        listener.close()
        housekeeper.cancel()
        while _sessions:
            _sessions.pop().close()
