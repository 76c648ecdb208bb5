"""The actions that bring new firmware onto the board.

Files gather in a folder that nothing starts from. It becomes the idle slot once its hash is right,
and the marker then grants it a trial. Each step is one atomic write, and all progress is in flash,
so this module can be unloaded between two calls.
"""

import binascii
import hashlib
import os
import sys

from micropython import const

from ws28xx_board.errors import Refusal
from ws28xx_board.system import flash, log, slots, supervisor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board

    Json = dict[str, Any]

_STAGING = const("staging")
_DIRECTORY = const(0x4000)
_ENOSPC = const(28)
_REMOVALS_A_CALL = const(6)  # Each may erase a flash sector, while the lights wait.
_SETTLED_S = const(3)


def update_begin(board: "Board", request: "Json", data: "Data") -> "Json":
    return _step(_begin, request, data)


def update_write(board: "Board", request: "Json", data: "Data") -> "Json":
    return _step(_write, request, data)


def update_commit(board: "Board", request: "Json", data: "Data") -> "Json":
    return _step(_commit, request, data)


def update_confirm(board: "Board", request: "Json", data: "Data") -> "Json":
    if supervisor.restart_at_s or (supervisor.on_trial and supervisor.uptime_s < _SETTLED_S):
        return {"state": "pending"}
    if supervisor.on_trial:
        slots.mark(spare=True)
        supervisor.on_trial = False
        log.info("Update confirmed")
    return {"state": "confirmed" if slots.read().get("spare") else "rolled_back"}


def _step(step: "Callable[[Json, Data], Json]", request: "Json", data: "Data") -> "Json":
    if supervisor.on_trial or supervisor.restart_at_s:
        # The idle slot is what the board would go back to, or is about to try.
        raise Refusal("A restart or an update is under way; wait two minutes", code="conflict")
    flash.quiet()
    try:
        return step(request, data)
    except OSError as error:
        _clear(1000)  # The lights' state needs the room.
        cause = "is full" if error.errno == _ENOSPC else f"failed ({error})"
        raise Refusal(f"The board's flash {cause}; its firmware stays as it was", code="storage")


def _begin(request: "Json", data: "Data") -> "Json":
    ready = _clear(_REMOVALS_A_CALL)
    idle = slots.idle()
    if ready and _size(idle) is not None:
        slots.mark()
        os.rename(idle, _STAGING)  # A slot is whole or absent, never half removed.
        ready = False
    if ready:
        os.mkdir(_STAGING)
    return {"ready": ready, "mpy": sys.implementation._mpy}


def _write(request: "Json", data: "Data") -> "Json":
    name = request.get("path")
    if not (
        isinstance(name, str)
        and len(name) <= 80
        and name.endswith(".mpy")
        and name.count(".") == 1
        and name.count("/") <= 4
        and all(name.split("/"))
        and all(char in "abcdefghijklmnopqrstuvwxyz0123456789_./" for char in name)
    ):
        raise Refusal("'path' must name a .mpy file inside the firmware", ("path",))
    if _size(_STAGING) is None or request.get("offset") != (_size(f"{_STAGING}/{name}") or 0):
        raise Refusal("The update was interrupted; start it again", ("offset",), "conflict")
    path = _STAGING
    for part in name.split("/"):
        if _size(path) is None:
            os.mkdir(path)
        path += "/" + part
    with open(path, "ab") as file:
        for piece in data:
            file.write(piece)
    return {}


def _commit(request: "Json", data: "Data") -> "Json":
    if _size(_STAGING + "/ws28xx_board/app.mpy") is None:
        raise Refusal("No complete firmware has been sent", code="conflict")
    digest = hashlib.sha256()
    for path in _walk(_STAGING):
        if not path.endswith(".mpy"):
            continue
        digest.update(f"{path[len(_STAGING) + 1 :]}\0{_size(path)}\0".encode())
        with open(path, "rb") as file:
            while chunk := file.read(512):
                digest.update(chunk)
    if binascii.hexlify(digest.digest()).decode() != request.get("sha256"):
        raise Refusal("The firmware in flash differs from what was sent", ("sha256",))
    idle = slots.idle()
    os.rename(_STAGING, idle)
    slots.mark(next=idle)
    log.info("Restarting into new firmware")
    supervisor.restart_soon()
    return {}


def _clear(removals: int) -> bool:
    """Remove up to that many entries of the staging folder. Return whether it is gone."""
    while _size(_STAGING) is not None:
        if not removals:
            return False
        removals -= 1
        path = next(_walk(_STAGING))
        (os.rmdir if os.stat(path)[0] & _DIRECTORY else os.remove)(path)
    return True


def _walk(path: str) -> "Iterator[str]":
    """Every path under this one and then itself, so a folder comes after what it holds."""
    supervisor.feed_watchdog()
    if os.stat(path)[0] & _DIRECTORY:
        for name in sorted(os.listdir(path)):
            yield from _walk(f"{path}/{name}")
    yield path


def _size(path: str) -> "int | None":
    try:
        return os.stat(path)[6]
    except OSError:
        return None
