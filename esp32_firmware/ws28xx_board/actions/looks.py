"""The actions that save and delete looks."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.looks import content, shelf
from ws28xx_board.settings import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def save_look(board: "Board", request: "Fields", data: "Data") -> None:
    schema: Schema = {"light": SET_LIGHT["light"], "name": (checks.name,)}
    values = fields.read(request, schema, ("light", "name"))
    light = board.light(values["light"])
    if not light.report()[0]:
        raise Refusal(f"'{light.name}' is off, so it has no look to save", ("light",))
    look, pixels = content.take(light, values["name"])
    shelf.put(board, look, pixels)
    # A segment that shows part of its strip's effect would start its own under the look's name.
    if light is light.strip.base or not light.strip.follows_base(light):
        light.look = look["name"]
        board.announce(light)
        board.save_soon()


def delete_look(board: "Board", request: "Fields", data: "Data") -> None:
    name = fields.read(request, {"name": (checks.name,)}, ("name",))["name"]
    shelf.remove(board, name)
