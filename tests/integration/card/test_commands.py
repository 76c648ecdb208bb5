"""The card's commands for layouts, looks and segments, and who may use them."""

import base64
import json

from homeassistant.helpers import entity_registry as er

from tests.board.effects.card_previews import FOLDER
from tests.integration.home import BLUE, DARK, RED
from tests.support.board_base import strip
from tests.support.release import ReleasedBoard

READ, CONTROL = {"read": True}, {"read": True, "control": True}


def stretches(segments):
    return [(it["name"], it["start"], it["length"]) for it in segments]


async def test_the_layout_follows_the_board_and_the_registry(hass, home, connect):
    viewer = await connect()
    await viewer.result("subscribe_layout")
    layout = await viewer.event()
    assert stretches([layout["whole"]]) == [("Shelf", 0, 8)]
    assert stretches(layout["segments"]) == [("Left", 0, 4), ("Right", 4, 4)]
    assert layout["segments"][1]["entities"]["light"] == "light.shelf_right"
    assert "Fire" in layout["effects"]

    await home.call("light.turn_on", "light.shelf")
    await home.call("ws28xx.save_look", "light.shelf", name="Evening")
    await viewer.event(lambda it: it["looks"] == ["Evening"])
    er.async_get(hass).async_update_entity("light.shelf_right", new_entity_id="light.window")
    await viewer.event(lambda it: it["segments"][1]["entities"]["light"] == "light.window")
    await home.reload()
    await viewer.event(lambda it: it == {"ended": True})


async def test_other_entities_are_refused_by_name(home, connect):
    viewer = await connect()
    for entity_id in ("light.nowhere", "select.shelf_palette"):
        refusal = await viewer.refusal("subscribe_layout", entity_id)
        assert f"{entity_id} is not a ws28xx strip or segment" in refusal["message"]
    refusal = await viewer.refusal("set_segments", "light.shelf_left", segments=[])
    assert "not a whole strip" in refusal["message"]


async def test_a_guest_sees_and_changes_only_what_is_permitted(home, connect):
    await home.call("light.turn_on", "light.shelf")
    await home.call("ws28xx.save_look", "light.shelf", name="Evening")
    guest = await connect({"light.shelf": READ, "light.shelf_left": CONTROL})
    await guest.result("subscribe_layout")
    layout = await guest.event()
    assert layout["whole"]["entities"] == {"light": "light.shelf"}
    assert not layout["whole"]["may_control"]
    assert [(it["name"], it["may_control"]) for it in layout["segments"]] == [("Left", True)]

    for command, entity_id, fields in (
        ("subscribe_layout", "light.shelf_right", {}),
        ("subscribe_pixels", "light.shelf_right", {}),
        ("get_look", "light.shelf_right", {"name": "Evening"}),
        ("rename_look", "light.shelf", {"name": "Evening", "new_name": "Mine"}),
    ):
        assert (await guest.refusal(command, entity_id, **fields))["code"] == "unauthorized"

    resident = await connect({"light.shelf": CONTROL})
    assert (await resident.refusal("set_segments", segments=[]))["code"] == "unauthorized"
    assert (await resident.refusal("show_range", start=0, length=1))["code"] == "unauthorized"
    await resident.result("rename_look", name="Evening", new_name="Mine")


async def test_a_renamed_look_keeps_its_paint_and_goes_on_showing(home, connect):
    viewer = await connect()
    picture = [RED, BLUE] * 3 + [DARK, RED]
    await home.call("ws28xx.set_pixels", "light.shelf", colors=picture, brightness=255)
    for name in ("Other", "Flag"):
        await home.call("ws28xx.save_look", "light.shelf", name=name)
    await home.call("light.turn_on", "light.shelf", effect="Flag")

    for taken in ("other", "Fire", ""):
        await viewer.refusal("rename_look", name="Flag", new_name=taken)
    await viewer.result("rename_look", name="Flag", new_name="Banner")
    await viewer.result("rename_look", name="Banner", new_name="BANNER")
    assert home.attributes("light.shelf")["effect"] == "BANNER"
    assert {"Flag", "Banner"}.isdisjoint(home.attributes("light.shelf")["effect_list"])
    look = await viewer.result("get_look", name="BANNER")
    assert base64.b64decode(look["paint"]) == bytes(value for rgb in picture for value in rgb)

    await home.call("light.turn_on", "light.shelf", effect="Fire")
    await home.call("light.turn_on", "light.shelf", effect="BANNER")
    await home.shows(picture)


async def test_segments_change_in_one_step_and_keep_their_entities(home, connect):
    viewer = await connect()
    left, right = (it["id"] for it in home.stored_settings()["strips"][0]["segments"])

    def segment(name, start, length, **more):
        return {"name": name, "start": start, "length": length, "reverse": False, **more}

    refusal = await viewer.refusal("set_segments", segments=[segment("Left", 0, 6, id=left)])
    assert "overlap" in refusal["message"]
    await viewer.result(
        "set_segments",
        segments=[segment("Door", 6, 2), segment("Wide", 0, 6, id=left)],
        remove=[right],
    )
    stored = home.stored_settings()["strips"][0]["segments"]
    assert stretches(stored) == [("Wide", 0, 6), ("Door", 6, 2)]
    await home.becomes("light.shelf_door", "off")
    assert home.state("light.shelf_right") is None
    await home.call("light.turn_on", "light.shelf_left", rgb_color=RED, brightness=255)
    await home.shows([RED] * 6 + [DARK] * 2)


async def test_every_effect_and_palette_has_its_preview(home):
    index = json.loads((FOLDER / "index.json").read_text())
    described = await home.ask_board("describe")
    assert list(index["effects"]) == described["effects"], "Run scripts/gallery"
    assert ["Default", *index["palettes"]] == described["palettes"], "Run scripts/gallery"


async def test_the_first_firmware_is_laid_out_without_pixels_or_marks(add_board, connect):
    home = await add_board([strip("Shelf")], kind=ReleasedBoard)
    viewer = await connect()
    await viewer.result("subscribe_layout")
    layout = await viewer.event()
    assert (layout["is_live"], layout["own_palettes"]) == (False, None)
    assert await viewer.result("show_range", start=0, length=2) == {"shown": False}
    segment = {"name": "Door", "start": 0, "length": 2, "reverse": False}
    await viewer.result("set_segments", segments=[segment])
    await home.becomes("light.shelf_door", "off")
