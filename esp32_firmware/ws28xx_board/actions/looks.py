"""The actions that save and delete looks."""

from ws28xx_board import fields, lazy
from ws28xx_board.errors import Refusal
from ws28xx_board.light.requests import SET_LIGHT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def _name(value: object) -> object:
    return lazy.call("settings.checks", "name", value)


def save_look(board: "Board", request: "Fields", data: bytes) -> None:
    schema: Schema = {"light": SET_LIGHT["light"], "name": (_name,)}
    values = fields.read(request, schema, ("light", "name"))
    light = board.light(values["light"])
    if not light.report()[0]:
        raise Refusal(f"'{light.name}' is off, so it has no look to save", ("light",))
    look, pixels = lazy.call("stored.looks", "take", light, values["name"])
    lazy.call("stored.look_shelf", "put", board, look, pixels)
    # A segment that shows part of its strip's effect would start its own under the look's name.
    if light is light.strip.base or not light.follows_base():
        light.look = look["name"]
        board.announce(light)
        board.save_soon()


def delete_look(board: "Board", request: "Fields", data: bytes) -> None:
    name = fields.read(request, {"name": (_name,)}, ("name",))["name"]
    lazy.call("stored.look_shelf", "remove", board, name)
