"""The steps that add, edit and remove a board's buttons, switches and motion sensors."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from ..const import Json
from ..description import Description
from ..errors import LightGoneError
from ..text import bullet_list, plain
from .base import BoardFlow
from .fields import labelled, listed, number
from .form import Field, Form, write

_KINDS = ("button", "switch", "two_way_switch", "motion")
_DIRECTIONS = ("wipe", "wipe_back", "spread", "fade")


class InputSteps(BoardFlow):
    """The pages under "Buttons and sensors"."""

    _input: Json | None = None

    async def async_step_inputs(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Offer what can be done. With no input yet, that is to add one."""
        self._input = None
        description = self.board.description
        if not description.inputs:
            return await self.async_step_add_input()
        has_room = len(description.inputs) < description.hardware["limits"]["inputs"]
        names = (f"{it['name']} (GPIO{it['pin']})" for it in description.inputs.values())
        options = ["add_input"] * has_room + ["edit_input", "remove_input"]
        return self.menu("inputs", options, inputs=bullet_list(names))

    async def async_step_add_input(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Wire up a new one."""
        description = self.board.description
        if user_input is None or self.form is None:
            first_light = next(iter(description.lights), None)
            self.form = Form(_fields(description, {}), {"kind": "button", "light": first_light})
        else:
            self.form.take(user_input)
            new: Json = {}
            _write(new, self.form)
            path = ("inputs", len(description.inputs))
            if await self.save(lambda board: board.setdefault("inputs", []).append(new), path):
                return await self.go_on()
        return self.show("add_input")

    async def async_step_edit_input(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Change one, after asking which if there is a choice."""
        description = self.board.description
        if not (inputs := description.inputs):
            return self.async_abort(reason="nothing_left")
        if self._input is None and len(inputs) > 1:
            return await self.async_step_pick_input()
        old = self._input = self._input or next(iter(inputs.values()))
        if old["id"] not in inputs:
            return self.async_abort(reason="nothing_left")
        if user_input is None or (form := self.form) is None:
            self.form = Form(_fields(description, old), old)
        else:
            form.take(user_input)
            path = ("inputs", list(inputs).index(old["id"]))
            if await self.save(lambda board: _write(_find(board, old), form), path):
                return await self.go_on()
        return self.show("edit_input", name=plain(old["name"]))

    async def async_step_pick_input(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask which one to edit."""
        if user_input is None:
            return self.show("pick_input", self._choice(), last_step=False)
        self._input = self.board.description.inputs.get(int(user_input["input"]))
        return await self.async_step_edit_input()

    async def async_step_remove_input(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Remove the one that is chosen."""
        if user_input is not None:
            gone = int(user_input["input"])

            def remove(board: Json) -> None:
                board["inputs"] = [it for it in board.get("inputs", []) if it["id"] != gone]

            if await self.save(remove):
                return await self.go_on()
        return self.show("remove_input", self._choice())

    def _choice(self) -> probatio.Schema:
        names = {str(id): it["name"] for id, it in self.board.description.inputs.items()}
        return probatio.Schema({probatio.Required("input"): labelled(names)})


def _find(board: Json, wanted: Json) -> Json:
    found: list[Json] = [it for it in board.get("inputs", []) if it["id"] == wanted["id"]]
    if not found:
        raise LightGoneError(name=wanted["name"])
    return found[0]


def _write(settings: Json, form: Form) -> None:
    write(settings, form.settings())
    if settings["kind"] != "motion":
        settings.pop("timeout_s", None)


def _fields(board: Description, own: Json) -> list[Field]:
    lights = {
        str(light.id): light.name if light.is_strip else f"{light.strip['name']}: {light.name}"
        for light in board.lights.values()
    }
    numbered: Json = {"to_form": str, "from_form": int}
    return [
        Field("name", TextSelector(), required=True),
        Field("kind", listed("input_kind", *_KINDS), required=True),
        Field("pin", labelled(_free_pins(board, own)), required=True, **numbered),
        Field("light", labelled(lights), **numbered),
        Field("timeout_s", number("s"), default=60),
        Field("on_off", labelled({it: it for it in _DIRECTIONS}, "direction")),
        Field("inverted", BooleanSelector(), default=False),
    ]


def _free_pins(board: Description, own: Json) -> dict[str, str]:
    """The plainest first. One that is input-only may lack a pull-up."""
    strips = [strip.settings for strip in board.strips]
    users = [*strips, *(it["relay"] for it in strips if "relay" in it), *board.inputs.values()]
    taken = {it["pin"] for it in users} - {own.get("pin")}
    awkward = {*board.hardware["risky_pins"], *board.hardware["input_only_pins"]}
    free = sorted({*board.hardware["pins"], *awkward} - taken, key=lambda it: (it in awkward, it))
    return {str(pin): f"GPIO{pin} ⚠" if pin in awkward else f"GPIO{pin}" for pin in free}
