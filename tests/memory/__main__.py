"""Prints a board's memory with an effect running and two clients: `python -m tests.memory 1024`."""

import argparse
import asyncio
import json
from pathlib import Path

from tests.memory.household import Household
from tests.memory.layouts import layout
from tests.memory.mixed_calls import MixedCalls
from tests.memory.usage import in_use
from tests.support.release import ReleasedBoard
from tests.support.simulated_board import SimulatedBoard
from ws28xx_tools.simulator.socs import SOCS


async def _use_hard(board, count, seed):
    async with Household(board) as home:
        calls = MixedCalls(home, seed)
        await calls.every_effect()
        await calls.one_of_each()
        await calls.run(count)
        return await asyncio.to_thread(board.memory)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.memory", description=__doc__)
    parser.add_argument("settings", help="1024, 4x60, 300/16 (in segments), or a JSON file")
    parser.add_argument("--soc", choices=SOCS, default="esp32")
    parser.add_argument("--psram", action="store_true")
    parser.add_argument("--ddp", action="store_true", help="with streams on")
    parser.add_argument("--released", action="store_true", help="the released firmware")
    parser.add_argument("--calls", type=int, help="instead: everything once, then N mixed calls")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--eval", metavar="CODE", help="also print this, evaluated on the board")
    args = parser.parse_args()
    if (path := Path(args.settings)).is_file():
        settings = json.loads(path.read_text())
    else:
        settings = layout(args.settings, args.soc, ddp=args.ddp)
    kind = ReleasedBoard if args.released else SimulatedBoard
    options = {"soc": args.soc, "psram": args.psram, "strict": False, "history": 20}
    board = kind(settings, true_memory=True, **options)
    board.simulation.on_console = print
    with board:
        print("Listening.", board.memory())
        use = in_use(board) if args.calls is None else _use_hard(board, args.calls, args.seed)
        print("In use.   ", asyncio.run(use))
        if args.eval:
            print(board.eval(args.eval))


main()
