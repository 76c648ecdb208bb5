"""One client: its requests, and the states and log lines that it has yet to be sent."""

import asyncio
import time

from micropython import const

from ws28xx_board.api import calls, commands, greeting, protobuf, states
from ws28xx_board.api.link import Link
from ws28xx_board.system import budget, collecting, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Coroutine, Iterable
    from socket import socket
    from typing import Any

    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

_HELLO = const(1)
_DISCONNECT = const(5)
_DISCONNECTED = const(6)
_PING = const(7)
_PONG = const(8)
_DEVICE_INFO = const(9)
_LIST_ENTITIES = const(11)
_SUBSCRIBE_STATES = const(20)
_SUBSCRIBE_LOGS = const(28)
_LOG_LINE = const(29)
_CALL = const(42)
_LIGHT_COMMAND = const(32)
_NUMBER_COMMAND = const(51)
_SELECT_COMMAND = const(54)
_SET_KEY = const(124)
_KEY_SET = const(125)

# In seconds of silence. Until the key is proved, they count from the connection's start.
_PING_S = const(45)
_DROP_S = const(90)
_GRACE_S = const(15)  # to prove the key, or to disconnect when asked

_MAX_LOG_LINES = const(8)
_MAX_LOG_CHARACTERS = const(200)
_BOARD = const(0)  # among the ids of changed lights: the board's own sensors
_LONGEST_HOLD_MS = const(4000)

_acting = asyncio.Lock()  # The heap has room for the code of one action at a time.


async def _hold_up_actions(holds: "list[bool]") -> None:
    """Until it is cancelled, but not for long: the client may have stopped reading."""
    async with _acting:
        holds.append(True)
        await asyncio.sleep_ms(_LONGEST_HOLD_MS)


class Session:
    """One task reads and answers. A second lives only while there is news to push.

    News is kept as ids, not as messages, so a client that stops reading costs no more
    memory as time goes on.
    """

    closed = _described = _subscribed = _ping = _leaving = False
    silent_s = _log_level = 0
    _pusher: "asyncio.Task[None] | None" = None

    def __init__(self, board: "Board", sock: "socket", settle: "Callable[[Session], None]") -> None:
        """`settle` is called when the client has proved the key."""
        self.board = board
        self.link = Link(sock)
        self._key = board.api_key
        self._revision = board.revision
        self._changed: dict[int, bool] = {}  # whether each light has also been tuned
        self._log_lines: list[tuple[int, str]] = []
        self._sending = asyncio.Lock()
        self._reader = asyncio.create_task(self._guard(self._serve(settle)))

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            for task in (self._reader, self._pusher):
                if task and task is not asyncio.current_task():
                    task.cancel()
            self.link.socket.close()

    def second_passed(self) -> None:
        self.silent_s += 1
        if self.silent_s > (_DROP_S if self.link.received and not self._leaving else _GRACE_S):
            self.close()
        elif self.silent_s == _PING_S:
            # A client that hears from us sends no pings of its own.
            self._ping = True
            self._push_soon()

    def changed(self, light: "Any", tuned: bool) -> None:
        """Note that a light changed, or with None the revision or the stream."""
        if self._subscribed:
            id = light.id if light else _BOARD
            self._changed[id] = tuned or self._changed.get(id, False)
        if self._subscribed or not light:
            self._push_soon()

    def logged(self, level: int, text: str) -> None:
        if level <= self._log_level:
            self._log_lines.append((level, text[:_MAX_LOG_CHARACTERS]))
            del self._log_lines[:-_MAX_LOG_LINES]
            self._push_soon()

    def _push_soon(self) -> None:
        if self.link.received and not (self._pusher or self.closed):
            self._pusher = asyncio.create_task(self._guard(self._push()))

    async def _guard(self, work: "Coroutine[Any, Any, None]") -> None:
        try:
            await work
        except Exception as error:
            self.close()
            # A stranger's mistakes get no line in the log, or they could flood it.
            notable = self.link.received or isinstance(error, MemoryError)
            if notable and not isinstance(error, (EOFError, OSError)):
                cause = error if type(error) is ValueError else type(error).__name__
                log.warning("Dropped a client: %s" % cause)

    async def _send_all(self, messages: "Iterable[Message]") -> None:
        for message in messages:
            await (self.link.send(*message) if message else self.link.pace())

    def _change_all(self) -> None:
        if self._subscribed:
            self._changed = {light.id: True for light in self.board.lights}
            self._changed[_BOARD] = False

    def _is_welcome(self) -> bool:
        return self._key == self.board.api_key and not self.board.restarting

    async def _send_states(self) -> None:
        board = self.board
        if self._described and self._revision != board.revision:
            self._revision = board.revision
            self._change_all()
        if self._changed and self._is_welcome():
            changed, self._changed = self._changed, {}
            if _BOARD in changed:
                await self._send_all(states.board_states(board))
            if board.panel:
                await self._send_all(board.panel.states(changed))
            for light in [light for light in board.lights if light.id in changed]:
                await self._send_all(states.light_states(light, changed[light.id], self._described))

    async def _push(self) -> None:
        board = self.board
        self.link.turn_began_us = time.ticks_us()
        while True:
            # Taken anew each round, so that a stream of news cannot keep answers waiting.
            async with self._sending:
                await self._send_states()
                outdated = self._revision != board.revision
                if not self._is_welcome():
                    await self.link.send(_DISCONNECT)
                    raise EOFError
                if outdated and not (self._described or self._leaving):
                    self._leaving = True
                    self.silent_s = 0
                    await self.link.send(_DISCONNECT)
                elif self._ping:
                    self._ping = False
                    await self.link.send(_PING)
                elif self._log_lines:
                    level, text = self._log_lines.pop(0)
                    await self.link.send(_LOG_LINE, protobuf.encode({1: level, 3: text}))
                elif not (self._changed or (outdated and self._described)):
                    self._pusher = None
                    return

    async def _serve(self, settle: "Callable[[Session], None]") -> None:
        await greeting.greet(self.link, self.board, self._key)
        while True:
            # A message lives in this call alone, so that its memory is free during the next wait.
            await self._serve_one(settle)
            collecting.tidy_soon()

    async def _serve_one(self, settle: "Callable[[Session], None]") -> None:
        kind, pieces, size = await self.link.receive()
        if self.link.received == 1:
            settle(self)
        if not self._leaving:
            self.silent_s = 0
        async with self._sending:
            if kind == _DISCONNECTED or not self._is_welcome():
                raise EOFError
            if kind == _PING:
                await self.link.send(_PONG)
            elif self.board.claim and kind not in (_HELLO, _DEVICE_INFO, _DISCONNECT):
                await self._send_all((self.board.claim.answer(kind, pieces[0]),))
            elif kind == _CALL:
                await self._call(pieces, size)
            elif len(pieces) > 1:
                raise ValueError("message too large")
            elif kind in (_LIGHT_COMMAND, _NUMBER_COMMAND, _SELECT_COMMAND):
                self._command(kind, pieces[0])
            elif kind in (_HELLO, _DEVICE_INFO, _LIST_ENTITIES):
                await self._introduce(kind)
            else:
                await self._arrange(kind, pieces[0])

    async def _arrange(self, kind: int, payload: memoryview) -> None:
        """The requests about the session itself."""
        await self.link.pace()
        if kind == _SUBSCRIBE_STATES:
            self._subscribed = True
            self._change_all()
            await self._send_states()
        elif kind == _SUBSCRIBE_LOGS:
            self._log_level = dict(protobuf.decode(payload)).get(1 << 3, 0)
            for level, text in log.recent():
                self.logged(level, text)
        elif kind == _SET_KEY:
            await self.link.send(_KEY_SET)  # With no field it says no: a board is claimed once.
        elif kind == _DISCONNECT:
            await self.link.send(_DISCONNECTED)
            raise EOFError

    def _command(self, kind: int, payload: memoryview) -> None:
        if not _acting.locked():
            collecting.rest()
        light = commands.run(self.board, kind, payload)
        self._show()
        if light:  # Commands have no answer, so its state is sent even if nothing changed.
            self.changed(light, kind != _LIGHT_COMMAND)

    async def _introduce(self, kind: int) -> None:
        from ws28xx_board.api import listing

        board = self.board
        await self.link.pace()
        if kind == _LIST_ENTITIES:
            if not self._described:
                self._revision = board.revision
            await self._list_entities()
        else:
            await self.link.send(*(listing.hello if kind == _HELLO else listing.device_info)(board))

    async def _list_entities(self) -> None:
        """A heap that is nearly full cannot hold two lists, or a list and an action, at once."""
        from ws28xx_board.api import listing

        holds: list[bool] = []
        holder = None
        if not budget.has_room(budget.LISTING_BYTES):
            holder = asyncio.create_task(_hold_up_actions(holds))
        try:
            while holder and not holds:
                await asyncio.sleep_ms(10)
            await self._send_all(listing.entities(self.board))
        finally:
            if holder:
                holder.cancel()

    def _show(self) -> None:
        """Start the frame now, and not when the render task next runs."""
        try:
            self.board.tick()
        except Exception as error:
            calls.as_refusal(error)  # logs it; the client is not to blame

    async def _call(self, pieces: "list[memoryview]", size: int) -> None:
        async with _acting:
            for result in calls.run(self.board, pieces, size):
                if result:
                    name, call_id, answer = result
                else:
                    await asyncio.sleep_ms(1)  # A wait, in which a frame can start on time.
        pieces.clear()
        self._described |= name == "describe"
        self._show()
        await self.link.pace()
        await self._send_states()
        if call_id:
            await self.link.send(*answer)
