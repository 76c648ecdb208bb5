"""The settings that are not about strips, and the revision that tells clients of changes."""

import hashlib
import json
from binascii import a2b_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def adopt(board: "Board", settings: "Fields") -> None:
    board.name = settings.get("name", board.hostname)
    board.wifi = settings.get("wifi")
    board.api_key = a2b_base64(settings["api_key"]) if "api_key" in settings else None
    board.wants_ddp = settings.get("ddp", False)
    if board.receiver and not board.wants_ddp:
        board.receiver.close()
        board.receiver = None
    if board.online:
        board.start_network()
    revise(board, json.dumps([board.name, board.wants_ddp, settings["strips"], board.looks]))


def revise(board: "Board", cause: str) -> None:
    """Move to a revision that depends on the cause, so that none repeats after a reboot."""
    digest = hashlib.sha256(f"{board.revision}{cause}".encode()).digest()
    # 23 bits, which a sensor's single-precision float carries exactly.
    board.revision = int.from_bytes(digest[:3], "big") >> 1
    board.announce(None)
