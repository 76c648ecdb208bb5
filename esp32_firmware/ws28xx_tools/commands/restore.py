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
        description = await board.describe()
        settings = (await board.call("get_settings"))["settings"]
    looks, effects = description["looks"], description.get("own_effects", ())
    names = [f"strip '{strip['name']}'" for strip in settings["strips"]]
    names += [f"palette '{name}'" for name in settings.get("palettes", ())]
    names += [f"effect '{it['name']}'" for it, _ in backup.effects if it["name"] in effects]
    names += [f"look '{look['name']}'" for look, _ in backup.looks if look.get("name") in looks]
    return terminal.printable(", ".join(names))


async def _restore(address: remote.Address, backup: backup_file.Backup) -> int:
    async with remote.connect(address) as board:
        await board.describe()
        answer = await board.call("set_settings", {"settings": backup.settings})
        for warning in answer["warnings"]:
            terminal.warn(warning)
        refused = []
        # Effects first, as looks may show them.
        calls = [(it["name"], "install_effect", it, source) for it, source in backup.effects]
        calls += [(it.get("name"), "import_look", {"look": it}, data) for it, data in backup.looks]
        for name, action, request, data in calls:
            try:
                await board.call(action, request, data)
            except remote.Unreachable:
                raise
            except UserError as error:  # One bad one must not cost the others.
                refused.append(f"\n  '{terminal.printable(name)}': {error}")
        if refused:
            raise UserError(f"All was restored but these:{''.join(refused)}")
        print(f"Restored {backup.summary()} to {board.info.name}")
    return 0
