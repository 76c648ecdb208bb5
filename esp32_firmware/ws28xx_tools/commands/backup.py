"""`ws28xx backup HOST FILE`"""

import argparse
import asyncio
import base64
from pathlib import Path

from ws28xx_tools import backup_file, remote, terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_arguments(parser)
    parser.add_argument("file", metavar="FILE", type=Path, help="the JSON file to write")
    parser.add_argument("-y", "--yes", action="store_true", help="replace FILE without asking")


def run(args: argparse.Namespace) -> int:
    if args.file.is_file():
        terminal.confirm(f"{args.file} will be replaced.", args.yes)
    backup = asyncio.run(_collect(remote.address(args)))
    backup_file.write(args.file, backup)
    print(f"Saved {backup.summary()} to {args.file}")
    return 0


async def _collect(address: remote.Address) -> backup_file.Backup:
    async with remote.connect(address) as board:
        looks = []
        for name in (await board.describe())["looks"]:
            pixels = b""
            while True:
                page = await board.call("export_look", {"name": name, "start": len(pixels) // 3})
                pixels += base64.b64decode(page["data"])
                if not page["data"] or len(pixels) >= 3 * page["look"]["pixels"]:
                    break
            looks.append((page["look"], pixels))
        settings = (await board.call("get_settings"))["settings"]
        return backup_file.Backup(board.info.name, settings, looks)
