"""The action get_settings. It is apart from set_settings, as every client asks on connecting."""

from ws28xx_board.stored import settings_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def get_settings(board: "Board", request: "Fields", data: bytes) -> "Fields":
    settings = settings_file.without_secrets(settings_file.in_use(board))
    return {"settings": settings, "revision": board.revision}
