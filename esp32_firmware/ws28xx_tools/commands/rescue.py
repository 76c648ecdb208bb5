"""`ws28xx rescue`"""

import argparse
import base64

from ws28xx_board.onboarding.rescue_password import rescue_password
from ws28xx_tools import remote


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_key_arguments(parser)


def run(args: argparse.Namespace) -> int:
    password = rescue_password(base64.b64decode(remote.api_key(args)))
    print(
        "A board that cannot join its Wi-Fi for five minutes after power-on opens a network.\n\n"
        "  Network   ws28xx-XXXXXX, as the board's hostname\n"
        f"  Password  {password}\n"
        "  Page      http://192.168.4.1"
    )
    return 0
