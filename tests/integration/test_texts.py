"""Every error, form field, choice and action has its text."""

import json
import re
from pathlib import Path

import yaml
from homeassistant.helpers.service import async_get_all_descriptions
from homeassistant.setup import async_setup_component

from custom_components.ws28xx import errors
from custom_components.ws28xx.services import ACTIONS
from tests.support.board_base import strip

FOLDER = Path(errors.__file__).parent
TEXTS = json.loads((FOLDER / "translations" / "en.json").read_text())


def test_each_error_has_a_message_and_each_message_an_error():
    source = "".join(path.read_text() for path in FOLDER.rglob("*.py"))
    assert (
        set(re.findall(r'^    key = "(\w+)"', source, re.MULTILINE)) <= TEXTS["exceptions"].keys()
    )
    for group in (TEXTS["exceptions"], TEXTS["config"]["error"], TEXTS["options"]["error"]):
        assert [key for key in group if f'"{key}"' not in source] == []


async def test_each_action_is_described_with_the_fields_that_it_takes(hass):
    assert await async_setup_component(hass, "ws28xx", {})
    assert (await async_get_all_descriptions(hass))["ws28xx"]["gradient"]["fields"]
    described = yaml.safe_load((FOLDER / "services.yaml").read_text())
    icons = json.loads((FOLDER / "icons.json").read_text())["services"]
    assert ACTIONS.keys() == described.keys() == TEXTS["services"].keys() == icons.keys()
    for name, action in ACTIONS.items():
        shown = {
            inner
            for key, field in described[name]["fields"].items()
            for inner in field.get("fields", [key])
        }
        assert shown == TEXTS["services"][name]["fields"].keys()
        assert shown == set(map(str, action.fields)) - {"brightness"}


def test_each_repair_flow_has_a_step_as_hassfest_demands():
    flows = [issue["fix_flow"] for issue in TEXTS["issues"].values() if "fix_flow" in issue]
    assert flows and all("step" in flow for flow in flows)


def check_fields(schema, texts):
    for marker, value in schema.schema.items():
        if hasattr(value, "options"):
            check_fields(value.schema, texts["sections"][marker])
            # A refused field is shown outside its section, under the form's own label for it.
            assert texts["sections"][marker]["data"].items() <= texts["data"].items()
            continue
        assert texts["data"][marker]
        assert texts["data_description"][marker]
        if key := value.config.get("translation_key"):
            unlabelled = {option for option in value.config["options"] if isinstance(option, str)}
            assert unlabelled <= TEXTS["selector"][key]["options"].keys()


async def test_each_options_form_has_its_texts(add_board):
    segments = [{"name": "Left", "start": 0, "length": 1}]
    home = await add_board([strip(chip="ws2913", segments=segments)])
    steps = TEXTS["options"]["step"]
    menu = (await home.options())["menu_options"]
    assert set(menu) == steps["init"]["menu_options"].keys()
    new_strip = ("add_strip", {"name": "New"}, {}, {}, {}, {}, {})
    for inputs in [
        *((item,) for item in menu),
        ("count_pixels", {}),
        ("count_pixels", {}, {}),
        ("supply", {"supply": "rated"}),
        ("color_order", {}, {}),
        ("color_order", {"color": "other"}),
        ("color_order", {"color": "other"}, "rewire"),
        new_strip[:-1],
        ("add_strip", {"name": "Long", "pixels": 500}),
        ("add_strip", {"name": "Last"}, *new_strip[2:]),
    ]:
        result = await home.options(*inputs)
        texts = steps[result["step_id"]]
        assert set(re.findall(r"{(\w+)}", json.dumps(texts))) <= set(
            result["description_placeholders"]
        )
        if "menu_options" in result:
            assert set(result["menu_options"]) == texts["menu_options"].keys()
        elif result["data_schema"]:
            check_fields(result["data_schema"], texts)
