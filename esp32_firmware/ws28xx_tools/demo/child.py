"""A Python program that runs beside the demo, with its output in a file."""

import asyncio
import socket
import subprocess
import sys
import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Self, TypeVar

from ws28xx_tools.errors import UserError

LOOPBACK = "127.0.0.1"
_POLL_S = 0.2
_STOP_TIMEOUT_S = 20
_LINES_SHOWN = 20

_T = TypeVar("_T")


def free_port(wanted: int = 0) -> int:
    """Return the wanted port, or any free one for 0. Raise OSError if it is taken."""
    with socket.create_server((LOOPBACK, wanted)) as server:
        return int(server.getsockname()[1])


class Child:
    """Runs `python -m ...` in a folder for as long as its `with` block lasts."""

    def __init__(self, name: str, folder: Path, *module_and_arguments: object) -> None:
        self._name = name
        self._folder = folder
        self._command = [sys.executable, "-u", "-m", *map(str, module_and_arguments)]
        self._log = folder / "output.log"

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._process.terminate()
        try:
            self._process.wait(_STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def start(self) -> None:
        """Start it, or start it again after it has ended."""
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                self._command, cwd=self._folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    @property
    def exit_code(self) -> int | None:
        """None while it runs."""
        return self._process.poll()

    def output(self) -> str:
        """Return all that it has printed."""
        return self._log.read_text(encoding="utf-8", errors="replace")

    def failure(self, what_happened: str) -> UserError:
        """Return an error that ends with its last words."""
        last_lines = "\n".join(self.output().splitlines()[-_LINES_SHOWN:])
        return UserError(f"{self._name} {what_happened}. Its last output was:\n{last_lines}")

    def check_running(self) -> None:
        """Raise if it has ended."""
        if self.exit_code is not None:
            raise self.failure(f"stopped with status {self.exit_code}")

    async def wait_for(
        self, probe: Callable[[], Awaitable[_T | None]], goal: str, timeout_s: float
    ) -> _T:
        """Return the first true result of the probe. The goal completes "it did not ..."."""
        deadline = time.monotonic() + timeout_s
        while not (result := await probe()):
            self.check_running()
            if time.monotonic() > deadline:
                raise self.failure(f"did not {goal} within {timeout_s:.0f} s")
            await asyncio.sleep(_POLL_S)
        return result
