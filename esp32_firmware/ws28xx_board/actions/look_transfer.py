"""The actions that take looks off the board and put them back, for backups."""

from binascii import b2a_base64

from ws28xx_board import fields, lazy
from ws28xx_board.errors import Refusal
from ws28xx_board.stored import look_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def export_look(board: "Board", request: "Fields", data: bytes) -> "Fields":
    look, file = look_files.open_look(fields.read(request, {"name": (str,)}, ("name",))["name"])
    pieces = []  # small ones, which fit the gaps of a fragmented heap
    with file:
        while rgb := file.read(192):
            pieces.append(b2a_base64(rgb, newline=False).decode())
    return {"look": look, "data": pieces}


def import_look(board: "Board", request: "Fields", data: bytes) -> None:
    raw = fields.read(request, {"look": (lambda value: value,)}, ("look",))["look"]
    look = lazy.call("stored.foreign_look", "checked", raw)
    if len(data) != 3 * look["pixels"]:
        raise Refusal("The data is not the look's painted pixels", ("data",))
    lazy.call("stored.look_shelf", "put", board, look, [data])
