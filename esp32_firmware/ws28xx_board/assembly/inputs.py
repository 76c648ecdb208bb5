"""Builds the inputs. One whose settings stay as they are runs on, with its timer."""

from ws28xx_board.inputs.contact import Contact
from ws28xx_board.inputs.panel import Input, Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def install(board: "Board", wanted: "list[Fields]") -> None:
    panel = board.panel or Panel(board)
    kept = {}
    for old in panel.inputs:
        if old.settings in wanted:
            kept[old.settings["id"]] = old
        else:
            old.contact.close()
    panel.inputs = [kept.get(it["id"]) or _build(panel, it) for it in wanted]
    lights = {light.id: light for light in board.lights}
    for each in panel.inputs:
        each.light = lights.get(each.settings.get("light", 0))
    board.panel = panel if wanted else None


def _build(panel: Panel, settings: "Fields") -> Input:
    kind = settings["kind"]
    active_level = int((kind == "motion") != settings.get("inverted", False))
    contact = Contact(settings["pin"], active_level, kind in ("button", "motion"))
    if kind == "button":
        from ws28xx_board.inputs.button import Button

        return Button(panel, settings, contact)
    if kind != "motion":
        from ws28xx_board.inputs.sensors import Switch

        return Switch(panel, settings, contact)
    from ws28xx_board.inputs.sensors import Motion

    sensor = Motion(panel, settings, contact)
    # At power-on nobody knows who lit the light, and it must not burn for ever.
    sensor.is_in_charge = not panel.board.revision
    return sensor
