"""`ws28xx restore HOST FILE`"""

import argparse
import asyncio
from pathlib import Path

from ws28xx_tools import backup_file, remote, terminal
from ws28xx_tools.errors import UserError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_arguments(parser)
    parser.add_argument("file", metavar="FILE", type=Path, help="a file from `ws28xx backup`")
    parser.add_argument("-y", "--yes", action="store_true", help="replace strips without asking")


def run(args: argparse.Namespace) -> int:
    backup = backup_file.read(args.file)
    address = remote.address(args)
    # Asked between two connections: the board drops a client that waits for a person.
    if at_stake := asyncio.run(_at_stake(address, backup)):
        terminal.confirm(f"This replaces what is on the board: {at_stake}.", args.yes)
    return asyncio.run(_restore(address, backup))


async def _at_stake(address: remote.Address, backup: backup_file.Backup) -> str:
    async with remote.connect(address) as board:
        looks = (await board.describe())["looks"]
        strips = (await board.call("get_settings"))["settings"]["strips"]
    names = [f"strip '{strip['name']}'" for strip in strips]
    names += [f"look '{look['name']}'" for look, _ in backup.looks if look.get("name") in looks]
    return terminal.printable(", ".join(names))


async def _restore(address: remote.Address, backup: backup_file.Backup) -> int:
    async with remote.connect(address) as board:
        await board.describe()
        answer = await board.call("set_settings", {"settings": backup.settings})
        for warning in answer["warnings"]:
            terminal.warn(warning)
        refused = []
        for look, data in backup.looks:
            try:
                await board.call("import_look", {"look": look}, data)
            except remote.Unreachable:
                raise
            except UserError as error:  # One bad look must not cost the others.
                refused.append(f"\n  '{terminal.printable(look.get('name'))}': {error}")
        if refused:
            raise UserError(f"All was restored but these looks:{''.join(refused)}")
        print(f"Restored {backup.summary()} to {board.info.name}")
    return 0
