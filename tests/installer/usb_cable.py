"""A development board behind web_serial.js: the stand-in bootloader, or the simulator."""

import asyncio
import contextlib
import shutil

from aiohttp import web

from tests.support.simulated_board import SimulatedBoard
from tests.tools.usb.images import FILESYSTEM_OFFSET, files_in
from tests.tools.usb.stand_in_bootloader import StandInBootloader

CTRL_C, CTRL_D = 3, 4
START_MS = 1500  # An estimate of how long MicroPython takes from a reset to main.py


def board_with(files, **options):
    """A simulated board, not yet powered, whose flash holds just these files."""
    board = SimulatedBoard([], bits=32, **options)
    for path in board.flash.glob("[!.]*"):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    for name, content in files.items():
        (board.flash / name).parent.mkdir(parents=True, exist_ok=True)
        (board.flash / name).write_bytes(content)
    return board


class _Bootloader(StandInBootloader):
    def __init__(self, write):
        super().__init__()
        self._write = write

    def _open_port(self):
        pass


class UsbBoard:
    """`flash` is the chip's. `running` is the `SimulatedBoard` that was booted from it, if any."""

    def __init__(self, **options):
        self._options = options
        self._loop = asyncio.get_running_loop()
        self._outgoing = asyncio.Queue()
        self._bootloader = _Bootloader(self._write)
        self._socket = self._reset_ms = None
        self._held = self._in_bootloader = False
        self.flash = self._bootloader.flash
        self.running = None
        self.interrupted = False
        """Whether Ctrl-C came while MicroPython was starting."""

    def start(self):
        """Run what is on the flash."""
        if b"littlefs" in self.flash[FILESYSTEM_OFFSET:]:
            self.running = board_with(files_in(self.flash), **self._options)
            self.running.simulation.on_serial = self._write
            self.running.simulation.power_on()
            # This computer may take longer than a board. `interrupted` goes by the page's clock.
            self.running.wait_for(lambda: self.running.listening)

    def stop(self):
        if self.running:
            print(self.running.console)  # Shown if the test fails.
            self.running.simulation.close()
            self.running = None

    async def unplug(self):
        await self._socket.close()

    async def serve(self, request):
        self._socket = socket = web.WebSocketResponse()
        await socket.prepare(request)
        sending = asyncio.create_task(self._send_all(socket))
        try:
            async for message in socket:
                await asyncio.to_thread(self._take, message.json())
        finally:
            sending.cancel()
        return socket

    def _write(self, data):
        self._loop.call_soon_threadsafe(self._outgoing.put_nowait, data)

    async def _send_all(self, socket):
        with contextlib.suppress(ConnectionError):
            while True:
                await socket.send_bytes(await self._outgoing.get())

    def _take(self, message):
        if "data" not in message:
            self._follow_signals(message)
        elif self._in_bootloader:
            self._bootloader._receive(bytes(message["data"]))
        elif self.running and self.running.simulation.at_prompt and CTRL_D in message["data"]:
            self.stop()  # The simulator has no prompt to make this soft reset.
            self.start()
        elif self.running:
            starting = self._reset_ms and message["timeMs"] - self._reset_ms < START_MS
            self.interrupted |= bool(starting and CTRL_C in message["data"])
            self.running.simulation.serial_write(bytes(message["data"]))

    def _follow_signals(self, message):
        """RTS holds the chip in reset, and DTR at its release selects the bootloader."""
        if message["requestToSend"]:
            self._held = True
            self.stop()
        elif self._held:
            self._held, self._reset_ms = False, message["timeMs"]
            self._in_bootloader = message["dataTerminalReady"]
            if not self._in_bootloader:
                self.start()
