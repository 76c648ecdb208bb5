"""Runs `ws28xx simulate`, and reads what its virtual chips show."""

import json
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import aiohttp

from ws28xx_tools import settings_file
from ws28xx_tools.demo.child import Child, free_port

_START_TIMEOUT_S = 180


class Board:
    """A running simulator."""

    def __init__(
        self, process: Child, session: aiohttp.ClientSession, port: int, key: str, view_url: str
    ) -> None:
        self.process = process
        self.port = port
        self.key = key
        self.view_url = view_url
        self._session = session

    async def strips(self) -> dict[str, dict[str, Any]]:
        """Return what the live view knows of each strip, by name."""
        try:
            async with self._session.get(f"{self.view_url}state.json") as response:
                return {strip["name"]: strip for strip in (await response.json())["strips"]}
        except aiohttp.ClientError as error:
            raise self.process.failure("has stopped answering") from error


@asynccontextmanager
async def run_board(folder: Path, settings: dict[str, Any]) -> AsyncIterator[Board]:
    """Run a board from a folder. A new one gets these settings; a used one keeps its own."""
    folder.mkdir(parents=True, exist_ok=True)
    seed = folder / "first-settings.json"
    if not seed.exists():
        seed.write_text(json.dumps({**settings, "api_key": settings_file.new_key()}))
    key = json.loads(seed.read_text())["api_key"]
    port = free_port()
    arguments = ("--config", seed.name, "--state", "flash", "--port", port)
    ports = ("--ddp-port", 0, "--view-port", 0)
    with Child("The simulator", folder, "ws28xx_tools", "simulate", *arguments, *ports) as process:

        async def announcement() -> re.Match[str] | None:
            return re.search(r"Live view: (\S+).*is listening", process.output(), re.DOTALL)

        view_url = (await process.wait_for(announcement, "start", _START_TIMEOUT_S))[1]
        async with aiohttp.ClientSession() as session:
            yield Board(process, session, port, key, view_url)
