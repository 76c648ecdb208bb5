"""One run of MicroPython with the stand-ins, from power-up to reset."""

import contextlib
import json
import os
import signal
import struct
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ws28xx_tools import firmware
from ws28xx_tools.simulator.interpreter import Interpreter

STANDINS = Path(__file__).parent / "standins"

# More than the stand-ins need. They take up what is left over, so the firmware's heap is exact.
_STANDIN_BYTES_PER_WORD_BIT = 2048
_PIPE_BYTES = 1 << 20

PinChange = tuple[int, int | None, int]
"""A pin, its level or None for an open contact, and the ms since the change before."""
_OPEN = 2


def compile_standins(folder: Path, arch: str, program: Path | None) -> None:
    """Fill `folder` with the package `standins`, and the `program` that replaces main.py."""
    (folder / "standins").mkdir()
    sources = {f"standins/{path.stem}": path for path in STANDINS.glob("*.py")}
    if program:
        sources["program"] = program
    for name, path in sources.items():
        compiled = firmware.compile_module(path.read_text(encoding="utf-8"), f"{name}.py", arch)
        (folder / f"{name}.mpy").write_bytes(compiled)


class BoardProcess:
    """`events` and `console` are descriptors to read. `board` is what `boot.power_up` reads."""

    def __init__(
        self,
        interpreter: Interpreter,
        standins: Path,
        flash: Path,
        board: Mapping[str, Any],
        networks: bytes,
        levels: Iterable[PinChange],
    ) -> None:
        self.events, event_pipe = os.pipe()
        radio_pipe, self._radio = os.pipe()
        contact_pipe, self._contacts = os.pipe()
        request_pipe, requests = os.pipe()
        self._requests = os.fdopen(requests, "wb")
        os.set_blocking(radio_pipe, False)
        os.set_blocking(contact_pipe, False)
        self.drive_pins(levels)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError):  # A small pipe only makes the board wait sooner.
                fcntl.fcntl(event_pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self.set_networks(networks)
        if interpreter.true_memory:
            heap_bytes = board["memory"]["first_heap_bytes"]
        else:
            heap_bytes = board["heap_bytes"] + _STANDIN_BYTES_PER_WORD_BIT * interpreter.bits
            heap_bytes += heap_bytes // 32  # the collector's tables
        if (standins / "program.mpy").exists():
            script = "from standins import boot; import program; boot.power_up(); program.main()"
        else:
            script = "from standins import boot; boot.power_up(); boot.run_main()"
        pipes = {"event_pipe": event_pipe, "radio_pipe": radio_pipe, "request_pipe": request_pipe}
        pipes["contact_pipe"] = contact_pipe
        self._process = subprocess.Popen(
            [*interpreter.command, "-X", f"heapsize={heap_bytes}", "-c", script],
            cwd=flash,
            env=os.environ
            | {
                "MICROPYPATH": f"{standins}:.frozen",
                "WS28XX_BOARD": json.dumps({**board, **pipes}),
            },
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            pass_fds=list(pipes.values()),
            start_new_session=True,  # Ctrl-C is a power cut, so the firmware must not see it.
        )
        for pipe in pipes.values():
            os.close(pipe)
        assert self._process.stdin and self._process.stdout
        self._serial, self._console = self._process.stdin, self._process.stdout
        self.console = self._console.fileno()
        self.pid = self._process.pid

    def set_networks(self, networks: bytes) -> None:
        with contextlib.suppress(BrokenPipeError):
            os.write(self._radio, networks)

    def drive_pins(self, changes: Iterable[PinChange]) -> None:
        messages = (
            struct.pack(">BBH", pin, _OPEN if level is None else level, after_ms)
            for pin, level, after_ms in changes
        )
        with contextlib.suppress(BrokenPipeError):
            os.write(self._contacts, b"".join(messages))

    def serial_write(self, data: bytes, interrupt_byte: int) -> None:
        if 0 <= interrupt_byte < 256 and interrupt_byte in data:
            data = data.replace(bytes([interrupt_byte]), b"")
            self._process.send_signal(signal.SIGINT)
        with contextlib.suppress(BrokenPipeError, ValueError):
            self._serial.write(data)
            self._serial.flush()

    def request(self, line: bytes) -> None:
        with contextlib.suppress(BrokenPipeError, ValueError):  # The caller sees the run end.
            self._requests.write(line + b"\n")
            self._requests.flush()

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in self._requests, self._serial:
            with contextlib.suppress(BrokenPipeError):
                pipe.close()
        self._console.close()
        os.close(self.events)
        os.close(self._radio)
        os.close(self._contacts)
