"""The number that tells clients when the stored settings or looks have changed."""

import hashlib
import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def revise(board: "Board", cause: str) -> None:
    """It depends on the cause, so that none repeats after a restart, which begins again at 0."""
    digest = hashlib.sha256(str(board.revision).encode())
    digest.update(cause.encode())
    # 23 bits, which a sensor's single-precision float carries exactly.
    board.revision = int.from_bytes(digest.digest()[:3], "big") >> 1
    board.announce(None)


def cause_of(board: "Board", settings: "Fields") -> str:
    name = settings.get("name", board.hostname)
    shown = [settings.get(key) for key in ("ddp", "in_step", "inputs", "strips", "palettes")]
    return json.dumps([name, shown, board.looks])
