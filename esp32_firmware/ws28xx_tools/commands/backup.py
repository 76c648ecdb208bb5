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
        description = await board.describe()
        looks = []
        for name in description["looks"]:
            pixels = b""
            while True:
                page = await board.call("export_look", {"name": name, "start": len(pixels) // 3})
                pixels += base64.b64decode(page["data"])
                if not page["data"] or len(pixels) >= 3 * page["look"]["pixels"]:
                    break
            looks.append((page["look"], pixels))
        settings = (await board.call("get_settings"))["settings"]
        effects = [await _effect(board, name) for name in description.get("own_effects", ())]
        whole = [effect for effect in effects if effect]
        return backup_file.Backup(board.info.name, settings, looks, whole)


async def _effect(board: remote.RemoteBoard, name: str) -> tuple[remote.Json, bytes] | None:
    source = b""
    while True:
        try:
            page = await board.call("export_effect", {"name": name, "start": len(source)})
        except remote.Refused as refusal:  # One damaged file must not cost the rest.
            terminal.warn(f"{refusal}, so it is left out")
            return None
        source += base64.b64decode(page["data"])
        if not page["data"] or len(source) >= page["effect"]["size"]:
            return {"name": name, "off": page["effect"]["off"]}, source
