"""The settings that are not about strips."""

from binascii import a2b_base64

from ws28xx_board import effects
from ws28xx_board.files import revision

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
    if board.supply or "max_current_ma" in settings:
        from ws28xx_board.assembly import supply

        supply.adopt(board, settings.get("max_current_ma"))
    if board.online:
        board.start_network()
    if settings.get("palettes", {}) != effects.own_palettes:
        from ws28xx_board.assembly import palettes

        palettes.adopt(board, settings.get("palettes", {}))
    if board.shared_clock or settings.get("in_step"):
        from ws28xx_board.in_step import setting

        setting.share(board, settings.get("in_step", False))
    if board.panel or ("inputs" in settings and (board.drivers or not board.notices)):
        from ws28xx_board.assembly import inputs

        inputs.install(board, settings.get("inputs", []))
    revision.revise(board, revision.cause_of(board, settings))
