"""Settings from the command line, and asking for those that are missing."""

import argparse
import os

from ws28xx_board.errors import Refusal
from ws28xx_board.hardware.chips import CHIPS
from ws28xx_board.settings.validate import validate
from ws28xx_tools import settings_file, terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.settings_file import Settings
from ws28xx_tools.usb import supply

_STRIP_QUESTIONS = {
    "chip": f"The strip's chip ({', '.join(CHIPS)})",
    "pin": "The GPIO of its data line",
    "pixels": "Its number of pixels",
}


def add_wifi_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ssid", help="the name of a 2.4 GHz Wi-Fi network")
    parser.add_argument(
        "--password", help="its password, '' if it is open (default: $WS28XX_WIFI_PASSWORD, or ask)"
    )


def wifi(args: argparse.Namespace, known: Settings | None, *, ask_again: bool = False) -> Settings:
    """The `wifi` settings: what the options say, else what is `known`, else what the user says."""
    known = known or {}
    if known and not (ask_again or args.ssid or args.password is not None):
        return known
    ssid = args.ssid or (known.get("ssid") if args.password is not None else None)
    while not ssid:
        ssid = terminal.ask("The Wi-Fi network's name", "--ssid")
    password = args.password
    if password is None:
        password = os.environ.get("WS28XX_WIFI_PASSWORD")
    if password is None:
        password = terminal.ask("The Wi-Fi password", "--password ('' for none)", secret=True)
    if 0 < len(password) < 8:
        terminal.warn("a Wi-Fi password has at least 8 characters")
    return {"ssid": ssid, "password": password}


def strips(args: argparse.Namespace, known: list[Settings] | None, soc: str) -> list[Settings]:
    """The `strips` settings. The options describe the first strip, or change it."""
    given = {key: value for key in _STRIP_QUESTIONS if (value := getattr(args, key)) is not None}
    if known and isinstance(known, list) and isinstance(known[0], dict):
        first = known[0] | given
        if args.supply:
            first.pop("max_current_ma", None)
            first = supply.limited(_checked(first, soc), args.supply)
        return [first, *known[1:]]
    if known is not None and not given:
        return known
    if not (strip := _new_strip(given, soc)):
        return []
    # Options that describe the whole strip may be a script's, which expects no question.
    default = supply.USB_PORT if len(given) == len(_STRIP_QUESTIONS) else None
    return [supply.limited(_checked(strip, soc), args.supply or default)]


def _checked(strip: Settings, soc: str) -> Settings:
    """The strip in its normal form, but with no ids made up for it."""
    normal = settings_file.checked({"strips": [strip]}, soc, quiet=True)["strips"][0]
    return strip | {key: normal[key] for key in strip.keys() & normal.keys() - {"segments"}}


def _new_strip(given: Settings, soc: str) -> Settings | None:
    if not given:
        if not terminal.interactive():
            return None
        print("Describe a strip now, or press Enter to add it later in Home Assistant.")
    strip = {"name": "Strip", **given}
    while True:
        for key, question in _STRIP_QUESTIONS.items():
            if key not in strip:
                strip[key] = terminal.ask(question, f"--{key}").strip()
            if strip["chip"] == "":
                return None
        try:
            validate({"strips": [strip]}, soc)
            return strip
        except Refusal as refusal:
            if not terminal.interactive():
                raise UserError(refusal.message) from None
            print(refusal.message)
            del strip[str(refusal.path[-1])]
