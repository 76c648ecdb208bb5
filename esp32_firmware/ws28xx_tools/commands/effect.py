"""`ws28xx effect preview|install|list|remove`"""

import argparse
import asyncio
import contextlib
import re
from collections.abc import Callable
from pathlib import Path

from ws28xx_board.fields import MAX_PIXELS
from ws28xx_tools import remote, terminal, text_file
from ws28xx_tools.errors import UserError
from ws28xx_tools.preview import display, rehearsal
from ws28xx_tools.simulator.interpreter import Interpreter, find_interpreter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    jobs = parser.add_subparsers(dest="job", metavar="JOB", required=True)

    def job(name: str, summary: str, work: Callable[..., None]) -> argparse.ArgumentParser:
        subparser = jobs.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        subparser.set_defaults(work=work)
        if name != "preview":
            remote.add_arguments(subparser)
        if name in ("preview", "install"):
            subparser.add_argument("file", metavar="FILE", type=Path, help="the effect, in Python")
        return subparser

    option = job("preview", "show an effect moving, with its cost", _preview).add_argument
    option("--pixels", type=_whole(1, MAX_PIXELS), default=60, help="default: 60")
    option("--palette", default="Default", help="a built-in one (default: the effect's own)")
    option("--color", type=_color, default=0xFF8800, help="the light's (default: ff8800)")
    option("--speed", type=_whole(0, 100), default=50, help="0 to 100 (default: 50)")
    option("--intensity", type=_whole(0, 100), default=50, help="0 to 100 (default: 50)")
    option("--seconds", type=_whole(1, 120), default=10, help="how long it plays (default: 10)")
    option("--picture", metavar="PNG", type=Path, help="also draw it, with time running down")
    option("--micropython", metavar="PROGRAM", help="a build of MicroPython's unix port to use")
    option = job("install", "put an effect on a board, or replace it", _install).add_argument
    option("--name", help="in the effect list (default: from the function's name)")
    job("list", "show a board's own effects", _list)
    job("remove", "take an effect off a board", _remove).add_argument("name", metavar="NAME")


def run(args: argparse.Namespace) -> int:
    args.work(args)
    return 0


def _whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"must be a whole number from {low} to {high}")
        return int(text)

    return parse


def _color(text: str) -> int:
    if not re.fullmatch("#?[0-9a-fA-F]{6}", text):
        raise argparse.ArgumentTypeError("must be six hex digits, such as ff8800")
    return int(text[-6:], 16)


def _read(path: Path) -> str:
    with contextlib.suppress(OSError), path.open("rb") as file:
        if file.read(2) == b"M\x06":
            raise UserError(f"{path} is compiled code. An effect is the text of a Python file")
    return text_file.read(path)


def _explained(path: Path, source: str, reason: object) -> UserError:
    """With the file's name, and the line itself if the reason names one."""
    reason = terminal.printable(reason)
    if not (match := re.match(r"line (\d+): ", reason)):
        return UserError(f"{path}: {reason}")
    lines = source.rstrip().split("\n")
    number = min(int(match[1]), len(lines))  # A bracket that is left open shows past the end.
    line = terminal.printable(lines[number - 1].strip())
    return UserError(f"{path}, line {number}: {reason[match.end() :]}\n    {line}")


def _rehearse(
    interpreter: Interpreter, path: Path, source: str, setting: rehearsal.Setting
) -> rehearsal.Outcome:
    try:
        return rehearsal.run(interpreter, source, setting)
    except rehearsal.Mistake as mistake:
        raise _explained(path, source, mistake) from None


def _preview(args: argparse.Namespace) -> None:
    source = _read(args.file)
    rate = 8 ** (args.speed / 50 - 1)
    moments_ms = [round(at * rate) for at in range(0, 1000 * args.seconds, display.FRAME_MS)]
    setting = rehearsal.Setting(args.pixels, args.palette, args.color, args.intensity, moments_ms)
    outcome = _rehearse(find_interpreter(args.micropython), args.file, source, setting)
    if outcome.unknown_palette:
        terminal.warn(f"'{outcome.unknown_palette}' is no built-in palette, so this shows Rainbow")
    print(f"{terminal.printable(outcome.name)}, on {args.pixels} pixels")
    print(f"  Work    {outcome.times_fire:.1f} times that of the built-in Fire")
    print(
        f"  Time    about {outcome.board_ms:.1f} ms a frame on an ESP32 (an estimate);"
        f" {outcome.allowed_ms} are allowed"
    )
    print(f"  Memory  about {outcome.board_bytes / 1000:.1f} KB, as a board's first own effect")
    if args.picture:
        try:
            args.picture.write_bytes(display.picture(outcome.frames))
        except OSError as error:
            raise UserError(f"Cannot write {args.picture}: {error.strerror}") from None
    display.play(outcome.frames)
    if outcome.board_ms > 2 * outcome.allowed_ms:  # The estimate can be that far out.
        raise UserError(f"{args.file}: it is too slow, and a board would switch it off")
    if outcome.board_ms > outcome.allowed_ms:
        terminal.warn("It may be too slow for a board")


def _install(args: argparse.Namespace) -> None:
    source = _read(args.file)
    address = remote.address(args)
    try:
        interpreter = find_interpreter()
    except UserError:
        terminal.warn("This computer cannot try the effect first, so only the board will")
    else:
        _rehearse(interpreter, args.file, source, rehearsal.Setting())
    try:
        answer = asyncio.run(_call(address, "install_effect", args.name, source.encode()))
    except remote.Refused as refusal:
        raise _explained(args.file, source, refusal) from None
    for warning in answer["warnings"]:
        terminal.warn(warning)
    name = terminal.printable(answer["effect"]["name"])
    print(f"Installed '{name}'. The board took {answer['frame_us'] / 1000:.1f} ms for 60 pixels")


def _list(args: argparse.Namespace) -> None:
    effects = asyncio.run(_describe(remote.address(args))).get("own_effects", {})
    for name, effect in sorted(effects.items()):
        print(terminal.printable(name + (effect["off"] and f" (switched off: {effect['off']})")))
    if not effects:
        print("The board has no effects of your own")


def _remove(args: argparse.Namespace) -> None:
    asyncio.run(_call(remote.address(args), "remove_effect", args.name))
    print(f"Removed '{args.name}'")


async def _describe(address: remote.Address) -> remote.Json:
    async with remote.connect(address) as board:
        return await board.describe()


async def _call(
    address: remote.Address, action: str, name: str | None, data: bytes = b""
) -> remote.Json:
    async with remote.connect(address) as board:
        await board.describe()
        if action not in board.actions:
            raise UserError("The board's firmware takes no own effects. Run `ws28xx update` first")
        return await board.call(action, {"name": name}, data)
