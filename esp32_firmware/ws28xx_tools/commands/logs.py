"""`ws28xx logs HOST`"""

import argparse
import asyncio
import contextlib
import sys
import time

from aioesphomeapi.api_pb2 import SubscribeLogsResponse  # type: ignore[attr-defined]
from aioesphomeapi.model import LogLevel

from ws28xx_tools import remote, terminal

_LEVELS = {1: "error", 2: "warning"}
_QUIET_S = 1.5  # Nothing marks the end of the lines that the board had kept.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_arguments(parser)
    parser.add_argument(
        "--no-follow", action="store_true", help="print the board's last lines and stop"
    )


def run(args: argparse.Namespace) -> int:
    asyncio.run(_show(remote.address(args), follow=not args.no_follow))
    return 0


async def _show(address: remote.Address, follow: bool) -> None:
    await _listen(address, follow)  # The first failure is an error. Later ones are a restart.
    while follow:
        with contextlib.suppress(remote.Unreachable):
            await _listen(address, follow)
        await asyncio.sleep(2)


async def _listen(address: remote.Address, follow: bool) -> None:
    entries: asyncio.Queue[SubscribeLogsResponse] = asyncio.Queue()
    async with remote.connect(address) as board:
        board.client.subscribe_logs(entries.put_nowait, LogLevel.LOG_LEVEL_INFO)
        await board.call("describe")  # so that a change of settings does not end the connection
        # Printed here, not in the library's callback, so that a closed pipe ends the command.
        while True:
            try:
                entry = await asyncio.wait_for(entries.get(), _QUIET_S)
            except TimeoutError:
                if follow and not board.lost.is_set():
                    continue
                break
            text = terminal.printable(entry.message.decode(errors="replace"))
            print(f"{time.strftime('%H:%M:%S')} {_LEVELS.get(entry.level, 'info'):7} {text}")
    if follow:
        print("The connection was lost; waiting for the board", file=sys.stderr)
