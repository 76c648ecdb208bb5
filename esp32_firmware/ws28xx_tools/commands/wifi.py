"""`ws28xx wifi [HOST]`"""

import argparse
import asyncio
import contextlib
import time

from ws28xx_board.onboarding import marker
from ws28xx_tools import firmware, remote, settings_file
from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import board_files, bootloader, questions
from ws28xx_tools.usb.volume import Damaged

_POLL_S = 2
_OVER_WIFI_WAIT_S = 90  # for the new network to fail, and the old one to be joined again
_FAILURES = {
    "not_found": "The board cannot see that network, which must be on 2.4 GHz",
    "refused": "That network refused the password",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "host", metavar="HOST", nargs="?", help="the board's name or address (default: use USB)"
    )
    parser.add_argument("--key", help="with HOST, its key (default: $WS28XX_KEY, or ask)")
    questions.add_wifi_arguments(parser)
    parser.add_argument("--config", metavar="FILE", help="take the network from this settings file")
    bootloader.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    source = settings_file.SettingsFile(args.config) if args.config else None
    if source and not source.raw.get("wifi"):
        raise UserError(f"{args.config} has no wifi")
    if args.host:
        asyncio.run(_over_wifi(args, source))
    else:
        _over_usb(args, source)
    return 0


async def _over_wifi(args: argparse.Namespace, source: settings_file.SettingsFile | None) -> None:
    if args.port:
        raise UserError("--port names a serial port. Give another API port as HOST:PORT")
    address = remote.address(args)
    async with remote.connect(address) as board:
        if "set_wifi" not in board.actions:
            raise UserError("The board's firmware is too old for this. Run `ws28xx update` first")
        known = source.raw["wifi"] if source else {"ssid": (await board.call("get_wifi"))["ssid"]}
        wifi = await asyncio.to_thread(questions.wifi, args, known, ask_again=not source)
        await board.call("set_wifi", wifi)
    print(f"The board is trying '{wifi['ssid']}'. If that fails, it goes back...")
    deadline = time.monotonic() + (args.wait and max(args.wait, _OVER_WIFI_WAIT_S))
    change = "pending"
    while change == "pending" and time.monotonic() < deadline:
        await asyncio.sleep(_POLL_S)
        with contextlib.suppress(remote.Unreachable):
            async with remote.connect(address) as board:
                change = (await board.call("get_wifi"))["change"]
    if change == "pending":
        print("It has not been seen since. Look for it on the new network.")
    elif change == "joined":
        print(f"The board's network is now '{wifi['ssid']}'.")
    else:
        cause = _FAILURES.get(change, "The board could not join that network")
        raise UserError(f"{cause}. It is back on the old one")


def _over_usb(args: argparse.Namespace, source: settings_file.SettingsFile | None) -> None:
    with bootloader.connect(args) as board:
        try:
            volume = board_files.volume(board)
            names = *firmware.SETTINGS_FILES, marker.MARKER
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
        if "api_key" not in settings:
            files[marker.MARKER] = marker.FRESH
        board.write("Writing the settings", volume.write(files))
        board.restart()
        print(f"The board's network is now '{wifi['ssid']}'.")
        board.report_wifi(args.wait)
