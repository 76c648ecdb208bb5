"""The demo's home: its strips, and the steps that a user would take to set them up."""

from typing import Any, NamedTuple

from ws28xx_tools.demo.board import Board
from ws28xx_tools.demo.child import LOOPBACK
from ws28xx_tools.demo.home_assistant import HomeAssistant
from ws28xx_tools.errors import UserError

DASHBOARD = "led-strips"
_DOMAIN = "ws28xx"
_FLOWS = "/api/config/config_entries"
_CONNECT_TIMEOUT_S = 120
_HINTS = """\
- Open a tab above to choose an effect, paint, or split the shelf into segments.
- Tell Assist, at the top right: *set the shelf to candle*.
- [Add strips and segments](/config/integrations/integration/ws28xx) with the gear there.
"""


class Strip(NamedTuple):
    name: str
    chip: str
    pin: int
    pixels: int
    area_id: str
    color_name: str
    effect: str

    @property
    def entity_id(self) -> str:
        return f"light.{self.name.lower()}"


# One for each of the five datasheets, in the areas that a new Home Assistant has.
STRIPS = (
    Strip("Shelf", "ws2812b", 4, 30, "living_room", "orchid", "Rainbow"),
    Strip("Hearth", "ws2813a", 18, 30, "living_room", "orangered", "Fire"),
    Strip("Counter", "ws2815", 19, 30, "kitchen", "seagreen", "Aurora"),
    Strip("Cabinet", "ws2815_mini", 21, 30, "kitchen", "dodgerblue", "Ocean"),
    Strip("Bedside", "ws2913", 22, 30, "bedroom", "orange", "Candle"),
)

SETTINGS = {
    "name": "Demo board",
    "strips": [
        {"name": strip.name, "chip": strip.chip, "pin": strip.pin, "pixels": strip.pixels}
        for strip in STRIPS
    ],
}


async def move_in(hass: HomeAssistant, board: Board) -> None:
    """Add the board and furnish the home, or find the board again in a home that was kept."""
    entries = await hass.rest(f"{_FLOWS}/entry?domain={_DOMAIN}")
    if entries:
        await _submit_address(hass, board, entry_id=entries[0]["entry_id"])
    else:
        await add_board(hass, board)
        for strip in STRIPS:
            entity = await hass.command("config/entity_registry/get", entity_id=strip.entity_id)
            await hass.command(
                "config/device_registry/update",
                device_id=entity["device_id"],
                area_id=strip.area_id,
            )
            await hass.call(
                "light.turn_on",
                entity_id=strip.entity_id,
                color_name=strip.color_name,
                effect=strip.effect,
            )
    await _show_dashboard(hass, board)
    if entries:
        await _wait_for_lights(hass)


async def add_board(hass: HomeAssistant, board: Board) -> None:
    """Go through the config flow, and wait for the board's lights."""
    await _submit_address(hass, board)
    await _wait_for_lights(hass)


async def _submit_address(hass: HomeAssistant, board: Board, **reconfigure: str) -> Any:
    flow = await hass.rest(f"{_FLOWS}/flow", {"handler": _DOMAIN, **reconfigure})
    answer = {"host": LOOPBACK, "port": board.port, "api_key": board.key}
    if any(field["name"] == "sentences" for field in flow["data_schema"]):
        answer["sentences"] = True
    result = await hass.rest(f"{_FLOWS}/flow/{flow['flow_id']}", answer)
    if result["type"] != "create_entry" and result.get("reason") != "reconfigure_successful":
        reason = result.get("errors") or result.get("reason")
        raise UserError(f"Home Assistant did not take the simulated board: {reason}")
    return result


async def _wait_for_lights(hass: HomeAssistant) -> None:
    async def lights_are_there() -> bool:
        states = await hass.rest("/api/states")
        lights = [state["state"] for state in states if state["entity_id"].startswith("light.")]
        return bool(lights) and "unavailable" not in lights

    await hass.process.wait_for(lights_are_there, "connect to the board", _CONNECT_TIMEOUT_S)


async def _show_dashboard(hass: HomeAssistant, board: Board) -> None:
    """Write the dashboard at every start, since the live view's port changes."""
    dashboards = await hass.command("lovelace/dashboards/list")
    if not any(dashboard["url_path"] == DASHBOARD for dashboard in dashboards):
        await hass.command(
            "lovelace/dashboards/create",
            url_path=DASHBOARD,
            title="LED strips",
            icon="mdi:led-strip-variant",
        )
        await hass.command(
            "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
        )
    view = _view(board.view_url)
    await hass.command("lovelace/config/save", url_path=DASHBOARD, config={"views": [view]})


def _view(live_view_url: str) -> dict[str, Any]:
    """The card for the first strip, tiles for the others, and what the virtual chips show."""
    first, *others = STRIPS
    wide = {"grid_options": {"columns": "full"}}
    tiles: list[dict[str, Any]] = [
        {
            "type": "tile",
            "entity": strip.entity_id,
            "state_content": ["state", "effect"],
            "features": [{"type": "custom:ws28xx-strip"}],
            **wide,
        }
        for strip in others
    ]
    tiles[-1]["features"].append({"type": "custom:ws28xx-palette"})
    columns = [
        [
            {"type": "custom:ws28xx-card", "entity": first.entity_id},
            {"type": "markdown", "content": _HINTS, **wide},
        ],
        tiles,
        [{"type": "iframe", "url": live_view_url, "grid_options": {"columns": "full", "rows": 9}}],
    ]
    sections = [{"type": "grid", "cards": cards} for cards in columns]
    return {"title": "LED strips", "type": "sections", "max_columns": 3, "sections": sections}
