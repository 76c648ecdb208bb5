"""The actions that take looks off the board and put them back, for backups."""

from binascii import b2a_base64

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.files import look_files
from ws28xx_board.looks import foreign, shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data, Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema

_PAGE_PIXELS = 128  # of one answer, which then fits a tight heap


def export_look(board: "Board", request: "Fields", data: "Data") -> "Steps":
    schema: Schema = {"name": (str,), "start": (fields.whole, 0, fields.MAX_PIXELS)}
    values = fields.read(request, schema, ("name",))
    look, file = look_files.open_look(values["name"])
    with file:
        file.seek(3 * values.get("start", 0), 1)
        rgb = file.read(3 * _PAGE_PIXELS)
    pieces = [b'{"data":"', b2a_base64(rgb, newline=False), b'","look":']
    yield tuple(pieces + [piece.encode() for piece in look_files.as_json(look)] + [b"}"])


def import_look(board: "Board", request: "Fields", data: "Data") -> None:
    raw = fields.read(request, {"look": (lambda value: value,)}, ("look",))["look"]
    look = foreign.checked(raw)
    if sum(map(len, data)) != 3 * look["pixels"]:
        raise Refusal("The data is not the look's painted pixels", ("data",))
    shelf.put(board, look, data)
