"""An unclaimed board: it takes one key, in ESPHome's way, and obeys nothing else."""

import asyncio
from binascii import a2b_base64, b2a_base64

from micropython import const

from ws28xx_board.api import protobuf
from ws28xx_board.assembly import identity
from ws28xx_board.errors import Refusal
from ws28xx_board.files import settings_file
from ws28xx_board.onboarding.improv import Improv
from ws28xx_board.onboarding.marker import MARKER
from ws28xx_board.system import log, supervisor, wifi, writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board

_LIST_ENTITIES = const(11)
_LIST_DONE = const(19)
_SET_KEY = const(124)
_KEY_SET = const(125)

_OPEN_S = const(15 * 60)
_KEY_BYTES = const(32)


def begin(board: "Board", is_open: bool) -> None:
    claim = board.claim = Claim(board)
    board.api_key = bytes(_KEY_BYTES)  # which everybody knows
    board.wants_ddp = False
    if is_open:
        claim.reopen()
    if wifi.station:
        asyncio.create_task(Improv(board, wifi.station, claim.reopen).serve())  # noqa: RUF006


class Claim:
    _closes_at_s = 0

    def __init__(self, board: "Board") -> None:
        self._board = board

    def reopen(self) -> None:
        self._closes_at_s = supervisor.uptime_s + _OPEN_S
        log.info("Waiting 15 minutes for a key")

    def is_open(self) -> bool:
        return supervisor.uptime_s < self._closes_at_s

    def answer(self, kind: int, payload: memoryview) -> "Message":
        """For any request but those that any client begins and ends with. It may be empty."""
        if kind == _SET_KEY:
            key = bytes(dict(protobuf.decode(payload)).get(1 << 3 | protobuf.BYTES, b""))
            return _KEY_SET, protobuf.encode({1: self.is_open() and self._take(key)})
        return (_LIST_DONE,) if kind == _LIST_ENTITIES else ()

    def _take(self, text: bytes) -> bool:
        try:
            key = a2b_base64(text)
        except ValueError:
            return False
        if len(key) != _KEY_BYTES or not any(key) or b2a_base64(key).strip() != text:
            return False
        try:
            settings_file.amend("api_key", text.decode())
        except Refusal as refusal:
            log.error(refusal.message)
            return False
        board = self._board
        board.api_key, board.claim = key, None
        writing.remove(MARKER)
        log.info("Claimed")
        # This also lets DDP in, and ends every session that was opened without the key.
        settings = settings_file.in_use(board)
        identity.adopt(board, settings)
        return True
