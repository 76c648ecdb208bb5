"""`ws28xx update HOST`"""

import argparse
import asyncio
import contextlib
import time

from ws28xx_board import VERSION
from ws28xx_tools import firmware, remote, terminal
from ws28xx_tools.errors import UserError

_CHUNK_BYTES = 1536
_RETURN_S = 180  # A trial lasts 120 s, and the old firmware then has to start.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    asyncio.run(_update(remote.address(args)))
    return 0


async def _update(address: remote.Address) -> None:
    async with remote.connect(address) as board:
        print(f"{board.info.name} runs firmware {terminal.printable(board.info.project_version)}")
        await install(board)
    print("Waiting for the board to restart...")
    await _confirm(address)
    print(f"Updated to {VERSION}")


async def install(board: remote.RemoteBoard) -> None:
    """Send the firmware. The board then restarts into it, on trial."""
    while not (answer := await board.call("update_begin"))["ready"]:
        pass  # Each call clears a part of the idle slot.
    files = await asyncio.to_thread(firmware.build_for, answer["mpy"])
    with terminal.progress(f"Sending firmware {VERSION}", sum(map(len, files.values()))) as advance:
        for path, content in files.items():
            for offset in range(0, len(content), _CHUNK_BYTES):
                chunk = content[offset : offset + _CHUNK_BYTES]
                await board.call("update_write", {"path": path, "offset": offset}, chunk)
                advance(len(chunk))
    await board.call("update_commit", {"sha256": firmware.digest(files)})


async def _confirm(address: remote.Address) -> None:
    """Reaching the new firmware proves that it could take the next update too."""
    deadline = time.monotonic() + _RETURN_S
    while time.monotonic() < deadline:
        await asyncio.sleep(2)
        with contextlib.suppress(remote.Unreachable, TimeoutError):
            # A board that restarts does not close its connections, so none is waited on for long.
            async with asyncio.timeout(15), remote.connect(address) as board:
                state = (await board.call("update_confirm"))["state"]
                if state == "confirmed":
                    for notice in (await board.call("status"))["notices"]:
                        print(f"Notice: {terminal.printable(notice)}")
                    return
                if state == "rolled_back":
                    raise UserError(
                        "The new firmware did not come up, so the board went back to "
                        f"{terminal.printable(board.info.project_version)}. "
                        "`ws28xx status` shows its last crash"
                    )
    raise UserError(
        "The board has not come back. The update is unconfirmed, so the board returns to its "
        "earlier firmware by itself, or at the next power cut"
    )
