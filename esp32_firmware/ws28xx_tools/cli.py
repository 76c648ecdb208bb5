"""Reads the command line and hands it to one module of `commands`."""

import argparse
import importlib
import io
import sys
from collections.abc import Sequence

from ws28xx_board import VERSION
from ws28xx_tools import terminal
from ws28xx_tools.errors import UserError

COMMANDS = {
    "flash": "install MicroPython, the firmware and its settings over USB",
    "wifi": "change a board's Wi-Fi network, over USB or Wi-Fi",
    "rescue": "show how to join the rescue network of a board that has lost its Wi-Fi",
    "update": "send this version of the firmware to a board over Wi-Fi",
    "status": "show how a board is doing",
    "logs": "follow a board's log",
    "backup": "save a board's settings, looks and own effects to a file",
    "restore": "put a backup on a board",
    "effect": "preview, install, list and remove effects of your own",
    "simulate": "run the firmware on a simulated board",
    "check": "hold a logic analyser's capture against a chip's datasheet",
    "demo": "start Home Assistant with a simulated board",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name may hold characters that the console's code page lacks.
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)

    parser = argparse.ArgumentParser(
        prog="ws28xx", description="LED strips on an ESP32, for Home Assistant."
    )
    parser.add_argument("--version", action="version", version=f"ws28xx {VERSION}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        if words[:1] == [name]:  # Only this one is imported: some have heavy dependencies.
            command = importlib.import_module(f"ws28xx_tools.commands.{name}")
            command.add_arguments(subparser)
    args = parser.parse_args(words or ["--help"])

    try:
        return int(command.run(args))
    except UserError as error:
        print(f"ws28xx {args.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `ws28xx logs HOST | head`
        terminal.discard_output()
        return 1
