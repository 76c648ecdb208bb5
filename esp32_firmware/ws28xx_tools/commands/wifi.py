"""`ws28xx wifi`"""

import argparse

from ws28xx_tools import firmware, settings_file
from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import board_files, bootloader, questions
from ws28xx_tools.usb.volume import Damaged


def add_arguments(parser: argparse.ArgumentParser) -> None:
    questions.add_wifi_arguments(parser)
    parser.add_argument("--config", metavar="FILE", help="take the network from this settings file")
    bootloader.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    source = settings_file.SettingsFile(args.config) if args.config else None
    if source and not source.raw.get("wifi"):
        raise UserError(f"{args.config} has no wifi")
    with bootloader.connect(args) as board:
        try:
            volume = board_files.volume(board)
            names = *firmware.SETTINGS_FILES, board_files.UNCLAIMED
            settings = board_files.settings(volume.read(names))
        except Damaged:
            settings = None
        if settings is None:
            raise UserError("This board has no ws28xx settings. Run `ws28xx flash` first")

        known = source.raw["wifi"] if source else settings.get("wifi")
        settings_file.checked({"wifi": known} if source else {}, board.soc, source=source)
        wifi = questions.wifi(args, known, ask_again=not source)
        # Only the network is judged: the rest may be from another version of the firmware.
        settings["wifi"] = settings_file.checked({"wifi": wifi}, board.soc)["wifi"]
        files = dict.fromkeys(firmware.SETTINGS_FILES, firmware.encode_settings(settings))
        board.write("Writing the settings", volume.write(files))
        board.restart()
        print(f"The board's network is now '{wifi['ssid']}'.")
        board.report_wifi(args.wait)
    return 0
