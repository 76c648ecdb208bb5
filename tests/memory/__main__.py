"""Prints a board's memory with an effect running and two clients: `python -m tests.memory 1024`."""

import argparse
import asyncio
import json
from pathlib import Path

from tests.memory.layouts import layout
from tests.memory.usage import in_use
from tests.support.release import ReleasedBoard
from tests.support.simulated_board import SimulatedBoard
from ws28xx_tools.simulator.socs import SOCS


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.memory", description=__doc__)
    parser.add_argument("settings", help="1024, 4x60, 300/16 (in segments), or a JSON file")
    parser.add_argument("--soc", choices=SOCS, default="esp32")
    parser.add_argument("--psram", action="store_true")
    parser.add_argument("--released", action="store_true", help="the released firmware")
    parser.add_argument("--eval", metavar="CODE", help="also print this, evaluated on the board")
    args = parser.parse_args()
    path = Path(args.settings)
    settings = json.loads(path.read_text()) if path.is_file() else layout(args.settings, args.soc)
    kind = ReleasedBoard if args.released else SimulatedBoard
    board = kind(settings, true_memory=True, soc=args.soc, psram=args.psram, strict=False)
    board.simulation.on_console = print
    with board:
        print("Listening.", board.memory())
        print("In use.   ", asyncio.run(in_use(board)))
        if args.eval:
            print(board.eval(args.eval))


main()
