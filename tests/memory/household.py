"""Three clients on a board with true memory. They know it only by its API and its chips."""

import asyncio
import contextlib
import json
import socket
import struct
import time

from aioesphomeapi import APIConnectionError

from tests.board.api.clients import Client
from tests.memory.layouts import layout
from tests.support.simulated_board import SimulatedBoard

IDF_AT_REST_BYTES = 20 * 1024
PIECE_PIXELS = 150  # as the integration paints
_DDP_BYTES = 1440
_STREAM_PAUSE_S = 2.8  # A stream that was ended is ignored until it has paused for 2.5 s.


def true_board(text, soc="esp32", *, ddp=False, kind=SimulatedBoard, **options):
    """A board with that `layout`."""
    return kind(layout(text, soc, ddp=ddp), true_memory=True, soc=soc, history=20, **options)


class Household:
    """`lights` has each light's length by its id, and `strips` the ids of the strips."""

    def __init__(self, board, idf_bytes=IDF_AT_REST_BYTES):
        self._idf_bytes = idf_bytes
        self.board = board
        self.clients = []
        self._streamed_s = -_STREAM_PAUSE_S

    async def __aenter__(self):
        await self._join_all()
        return self

    async def __aexit__(self, kind, *_):
        try:
            if not kind:
                await self.check()
        finally:
            await self._leave_all()

    async def _join_all(self):
        self.boots = self.board.boots
        self.clients = list(await asyncio.gather(*(self._join() for _ in range(3))))
        await self._read_layout()

    async def _leave_all(self):
        for client in self.clients:
            await client.api.disconnect(force=True)

    async def _join(self):
        """As the integration does."""
        client = await Client(self.board).__aenter__()
        self.description = await client.call("describe")
        for action in "get_settings", "get_hardware", "status":
            await client.call(action)
        return client

    async def _read_layout(self):
        self.settings = (await self.call("get_settings"))["settings"]
        strips = self.settings["strips"]
        self.strips = [strip["id"] for strip in strips]
        self.lights = {strip["id"]: strip["pixels"] for strip in strips}
        for strip in strips:
            self.lights |= {part["id"]: part["length"] for part in strip.get("segments", ())}

    async def rejoin(self, place):
        await self.clients[place].api.disconnect()
        self.clients[place] = await self._join()

    async def call(self, action, data=b"", **request):
        """The clients take turns. A refusal raises `AssertionError`."""
        self.clients.append(self.clients.pop(0))
        return await self.clients[0].call(action, data, **request)

    async def change(self, settings):
        """Settings that must be applied with no restart."""
        await self.call("set_settings", settings=settings)
        await self._read_layout()

    async def offer(self, settings):
        """Settings that may need a restart. Gives the refusal, or None once they are running."""
        request = json.dumps({"settings": settings})
        accepted, answer = await self.clients[0].call_text("set_settings", request)
        if not accepted:
            return answer
        with contextlib.suppress(APIConnectionError):
            if not answer.get("restarting"):
                return await self._read_layout()
        return await self.return_after_restart()

    async def return_after_restart(self):
        await self._leave_all()
        await self.board.until(lambda: self.board.boots > self.boots and self.board.listening)
        await self._join_all()

    async def paint(self, light, data, piece_pixels=PIECE_PIXELS):
        for start in range(0, len(data) // 3, piece_pixels):
            piece = data[3 * start : 3 * (start + piece_pixels)]
            await self.call(
                "set_pixels", piece, light=light, start=start, brightness=255, transition_ms=0
            )

    async def stream(self, color):
        """Send DDP until it shows on the first strip. Gives that strip's pixels then."""
        await self.call("set_light", light=self.strips[0], on=True)
        await asyncio.sleep(self._streamed_s + _STREAM_PAUSE_S - time.monotonic())
        picture = bytes(color) * sum(self.lights[strip] for strip in self.strips)
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for _ in range(300):
                for offset in range(0, len(picture), _DDP_BYTES):
                    data = picture[offset : offset + _DDP_BYTES]
                    push = offset + len(data) == len(picture)
                    head = struct.pack(">BBBBIH", 0x40 | push, 0, 0x0B, 1, offset, len(data))
                    sender.sendto(head + data, (self.board.host, self.board.ddp_port))
                self._streamed_s = time.monotonic()
                await asyncio.sleep(0.05)
                if color in (pixels := self.board.pixels()):
                    return pixels
        raise AssertionError("The stream does not show")

    async def frames(self, count=2):
        """Wait for so many more on the first strip."""
        shown = self.board.strip().frame_count
        await self.board.until(lambda: self.board.strip().frame_count >= shown + count)

    def check_unharmed(self):
        assert not self.board.simulation.memory_faults, self.board.simulation.memory_faults
        assert self.board.boots == self.boots, "The board has restarted"
        assert not any(client.stops for client in self.clients), "A client was dropped"

    async def check(self):
        self.check_unharmed()
        status = await self.call("status")
        assert (status["notices"], status["last_crash"]) == ([], None)
        while len(self.clients) > 1:  # At rest there is only Home Assistant.
            await self.clients.pop().api.disconnect()
        memory = await asyncio.to_thread(self.board.memory)
        assert memory.most_areas <= 2 or self.board.simulation.options.psram, str(memory)
        assert memory.idf_free_bytes >= self._idf_bytes, str(memory)
