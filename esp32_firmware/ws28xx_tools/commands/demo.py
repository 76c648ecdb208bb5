"""`ws28xx demo`: Home Assistant and a simulated board, to try the lights with no hardware."""

import argparse
import asyncio
import importlib.util
import signal
import sys
import tempfile
import webbrowser
from contextlib import ExitStack
from pathlib import Path

from ws28xx_tools.demo import home
from ws28xx_tools.demo.board import Board, run_board
from ws28xx_tools.demo.check import check
from ws28xx_tools.demo.child import free_port
from ws28xx_tools.demo.home_assistant import HomeAssistant, run_home_assistant
from ws28xx_tools.errors import UserError

_USUAL_PORT = 8123
_WATCH_S = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--check", action="store_true", help="drive every light, print the verdicts, and exit")
    add("--port", type=int, metavar="N", help="Home Assistant's (default: 8123, if free)")
    add("--state", type=Path, metavar="DIR", help="keep the home and the logs (default: not kept)")
    add("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    if sys.platform == "win32":
        raise UserError("Home Assistant does not run on Windows. Run the demo in WSL")
    if importlib.util.find_spec("homeassistant") is None:
        raise UserError(
            "The demo needs Home Assistant. Install ws28xx with its `demo` extra, on Python "
            "3.14.2 or newer, or run scripts/demo in a checkout"
        )
    port = _choose_port(args.port, prefer=0 if args.check else _USUAL_PORT)
    with ExitStack() as stack:
        folder = args.state or stack.enter_context(tempfile.TemporaryDirectory(prefix="led-demo-"))
        try:
            return asyncio.run(_demo(args, Path(folder), port))
        except asyncio.CancelledError:
            return 1 if args.check else 0
        except OSError as error:
            raise UserError(str(error)) from error


def _choose_port(asked: int | None, prefer: int) -> int:
    try:
        return free_port(prefer if asked is None else asked)
    except (OSError, OverflowError) as error:
        if asked is None:
            return free_port()
        raise UserError(f"Cannot use port {asked}: {error}") from error


async def _demo(args: argparse.Namespace, folder: Path, port: int) -> int:
    task = asyncio.current_task()
    assert task
    for signal_number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(signal_number, task.cancel)

    print("Starting a simulated board")
    async with run_board(folder / "board", home.SETTINGS) as board:
        print("Starting Home Assistant. The first time, this can take a few minutes")
        async with run_home_assistant(folder / "home-assistant", port) as hass:
            await home.move_in(hass, board)
            print(f"Home Assistant {(await hass.rest('/api/config'))['version']} has the board")
            if args.check:
                return 0 if await check(hass, board) else 1
            await _serve(hass, board, open_browser=sys.stdout.isatty() and not args.no_browser)
    return 0


async def _serve(hass: HomeAssistant, board: Board, open_browser: bool) -> None:
    url = f"{hass.url}/{home.DASHBOARD}"
    print(f"\nThe demo is ready at {url}")
    print("Ctrl-C ends it.")
    if open_browser:
        webbrowser.open(url)
    while True:
        board.process.check_running()
        hass.keep_running()
        await asyncio.sleep(_WATCH_S)
