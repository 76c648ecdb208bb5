"""The action wipe: set_light, with a way of going on or off for this call alone."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.light.requests import SET_LIGHT
from ws28xx_board.light.wipe import switch
from ws28xx_board.settings import checks
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def wipe(board: "Board", request: "Fields", data: "Data") -> None:
    schema: Schema = {"on_off": (checks.choice, checks.ON_OFF)}
    schema.update(SET_LIGHT)
    values = fields.read(request, schema, ("light", "on_off"))
    light = board.light(values["light"])
    strip = light.strip
    size = budget.wipe_bytes(strip.base.length, len(strip.lights) - 1)
    if not (strip.wiper or budget.has_room(size)):
        raise Refusal("The board has too little free memory for a wipe", (), "no_memory")
    del request["on_off"]
    switch(board, light, request, values["on_off"])
