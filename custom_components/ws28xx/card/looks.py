"""What the card needs of looks beyond the actions: their pictures, and renaming."""

import base64

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..board import Board
from ..const import DOMAIN, Json, LightPart
from ..errors import BoardError
from .target import find_target

_LOOK: VolDictType = {probatio.Required("entity_id"): cv.entity_id, probatio.Required("name"): str}


@websocket_api.websocket_command({probatio.Required("type"): f"{DOMAIN}/get_look", **_LOOK})
@websocket_api.async_response
async def get_look(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Answer with a look's states and painted pixels."""
    target = find_target(hass, connection.user, message["entity_id"], POLICY_READ)
    look, paint = await _export(target.board, message["name"])
    connection.send_result(message["id"], look | {"paint": base64.b64encode(paint).decode()})


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/rename_look",
        **_LOOK,
        probatio.Required("new_name"): probatio.All(str, str.strip),
    }
)
@websocket_api.async_response
async def rename_look(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Json
) -> None:
    """Rename a look. As for saving and deleting one, control of a light is enough."""
    target = find_target(hass, connection.user, message["entity_id"], POLICY_CONTROL)
    board = target.board
    look, paint = await _export(board, message["name"])
    name, new_name = look["name"], message["new_name"]
    looks = board.description.summary["looks"]
    if any(other.lower() == new_name.lower() for other in looks if other != name):
        raise HomeAssistantError(f"There is a look named “{new_name}” already")
    showing = [
        light
        for light in board.description.lights.values()
        if getattr(board.states.get(LightPart.LIGHT.key(light.id)), "effect", None) == name
    ]

    is_full = len(looks) >= board.description.hardware["limits"]["looks"]
    if is_full or name.lower() == new_name.lower():
        # The board cannot hold both for a moment, so the old one goes first.
        await board.call("delete_look", {"name": name})
        try:
            await board.call("import_look", {"look": look | {"name": new_name}}, paint)
        except BoardError:
            await board.call("import_look", {"look": look}, paint)
            raise
    else:
        await board.call("import_look", {"look": look | {"name": new_name}}, paint)
        await board.call("delete_look", {"name": name})
    for light in showing:
        strip = target.entry.runtime_data.strips.of(light)
        await strip.set_light(light, {"effect": new_name}, connection.context(message))
    connection.send_result(message["id"])


async def _export(board: Board, name: str) -> tuple[Json, bytes]:
    paint = b""
    while True:
        answer = await board.call("export_look", {"name": name, "start": len(paint) // 3})
        paint += (page := base64.b64decode(answer["data"]))
        if not page or len(paint) >= 3 * answer["look"]["pixels"]:
            return answer["look"], paint
