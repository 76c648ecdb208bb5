"""Editing strips and segments, and the two wizards."""

from dataclasses import replace

import pytest
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from custom_components.ws28xx.options.fields import board_fields, segment_fields, strip_fields
from custom_components.ws28xx.voice import sentences
from tests.integration.home import BLUE, DARK, GREEN, RED, suggested_values
from tests.support.board_base import strip

LEFT = {"name": "Left", "start": 0, "length": 3}
RIGHT = {"name": "Right", "start": 5, "length": 3}
SAVED = FlowResultType.CREATE_ENTRY


def registered(home):
    entities = er.async_entries_for_config_entry(er.async_get(home.hass), home.entry.entry_id)
    return {(entity.entity_id, entity.unique_id) for entity in entities}


def stored_strip(home, index=0):
    settings = home.stored_settings()["strips"][index]
    return {key: value for key, value in settings.items() if key != "id"}


async def test_every_field_reaches_the_board_and_comes_back(add_board):
    home = await add_board([strip(chip="ws2913", dead_pixels=[2], segments=[LEFT])], strict=False)
    plain = stored_strip(home)
    entered = {
        "max_current_ma": 900,
        "relay_pin": "13",
        "layout": {"reverse": True, "skip": 1},
        "color": {
            "color_order": "bgr",
            "gamma": 2.4,
            "balance_red": 1,
            "balance_green": 0.5,
            "balance_blue": 0.75,
            "transition_ms": 0,
            "on_off": "spread",
            "step_by_step": True,
            "proportional_dimming": True,
        },
        "power": {
            "power_on": "off",
            "relay_settle_ms": 50,
            "relay_inverted": True,
            "voltage": 12,
            "channel_ma": 16.5,
            "idle_ma": 0,
            "current_model": "series",
        },
        "signal": {"route": "bitstream", "gain_word": "last", "gain_check_bit": "0", "ddp": False},
    }
    assert (await home.options("edit_strip", entered))["type"] is SAVED
    assert stored_strip(home) == plain | {
        "max_current_ma": 900,
        "relay": {"pin": 13, "settle_ms": 50, "inverted": True},
        "reverse": True,
        "skip": 1,
        "color_order": "bgr",
        "gamma": 2.4,
        "white_balance": [1, 0.5, 0.75],
        "transition_ms": 0,
        "on_off": "spread",
        "step_by_step": True,
        "proportional_dimming": True,
        "ddp": False,
        "power_on": "off",
        "voltage": 12,
        "channel_ma": 16.5,
        "idle_ma": 0,
        "current_model": "series",
        "route": "bitstream",
        "gain_word": "last",
        "gain_check_bit": 0,
    }

    result = await home.options("edit_strip")
    essentials = {"name": "Strip", "chip": "ws2913", "pin": "4", "pixels": 8}
    shown = suggested_values(result)
    for key, value in (essentials | entered).items():
        assert value.items() <= shown[key].items() if type(value) is dict else value == shown[key]

    emptied = {
        key: dict.fromkeys(value) if isinstance(value, dict) else None
        for key, value in entered.items()
    }
    await home.answer(result, emptied)
    assert stored_strip(home) == plain


async def test_defaults_are_shown_but_not_stored(add_board):
    home = await add_board([strip(chip="ws2815", transition_ms=250)], strict=False)
    result = await home.options("edit_strip")
    shown = suggested_values(result)
    assert shown["color"]["color_order"] == "grb"
    assert (shown["power"]["voltage"], shown["power"]["power_on"]) == (12, "restore")
    await home.answer(result, {"chip": "sk6812_rgbw"})
    assert stored_strip(home) == strip(chip="sk6812_rgbw", transition_ms=250)


async def test_a_newer_setting_shows_only_where_the_firmware_lists_it(add_board):
    home = await add_board()
    description = home.entry.runtime_data.board.description

    def inputs(**keys):
        hardware = {key: value for key, value in description.hardware.items() if key != "keys"}
        return [it.name for it in board_fields(replace(description, hardware=hardware | keys))]

    assert inputs() == inputs(keys={"strip": ["max_current_ma"]}) == ["name"]
    assert inputs(keys={"board": ["name", "max_current_ma"]}) == ["name", "max_current_ma"]
    await home.options("edit_board", {"name": "Attic"})
    assert home.stored_settings()["name"] == "Attic"


async def test_two_whites_a_folded_layout_and_the_boards_own_settings(add_board):
    home = await add_board([strip(chip="ws2805")], strict=False)
    entered = {"layout": {"group": 2, "mirror": True}, "color": {"warm_kelvin": 3000}}
    await home.options("edit_strip", entered)
    folded = {"group": 2, "mirror": True}
    assert stored_strip(home) == strip(chip="ws2805", white_kelvin=[3000, 6500], **folded)
    await home.options("edit_strip", {"chip": "ws2812b"})
    assert stored_strip(home) == strip(**folded)
    await home.options("edit_board", {"max_current_ma": 2000, "in_step": True})
    assert {"max_current_ma": 2000, "in_step": True}.items() <= home.stored_settings().items()


async def test_each_setting_of_a_strip_or_a_segment_has_an_input(add_board):
    description = (await add_board()).entry.runtime_data.board.description
    keys = description.hardware["keys"]
    fields = [it for chip in description.chips.values() for it in strip_fields(description, chip)]
    # These have pages or entities of their own.
    elsewhere = {"id", "segments", "dead_pixels", "gain"}
    assert {it.path[0] for it in fields} == set(keys["strip"]) - elsewhere
    assert {it.path[0] for it in segment_fields(description)} == set(keys["segment"]) - elsewhere


@pytest.mark.parametrize(("soc", "is_suggested"), [("esp32", False), ("esp32c3", True)])
async def test_spi_is_suggested_where_wifi_shares_the_only_core(add_board, soc, is_suggested):
    home = await add_board(soc=soc)
    result = await home.options("edit_strip")
    shown = suggested_values(result)
    assert (shown if is_suggested else shown["signal"])["route"] == "auto"
    await home.answer(result, {"route": "spi"} if is_suggested else {"signal": {"route": "spi"}})
    assert stored_strip(home)["route"] == "spi"
    await home.call("light.turn_on", "light.strip", rgb_color=BLUE)
    await home.shows([BLUE] * 8)


async def test_entities_outlast_renaming_and_rewiring(hass, add_board):
    home = await add_board([strip("Shelf", chip="ws2913", gain=[1, 2, 3], segments=[LEFT])])
    before = registered(home)
    await home.call("light.turn_on", "light.shelf", rgb_color=BLUE)
    await home.shows([(0, 0, 65535)] * 8)
    home.board.strict = False  # The virtual strip changes its chip in the middle of a frame.

    result = await home.options(
        "edit_strip", {"name": "Mantel", "chip": "ws2815", "pin": "15", "pixels": 5}
    )
    assert result["reason"] == "saved_with_warnings"
    assert {entity_id for entity_id, _ in before - registered(home)} == {
        f"number.shelf_{color}_gain" for color in ("red", "green", "blue")
    }
    assert registered(home) < before
    assert home.attributes("light.shelf")["friendly_name"] == "Mantel"
    device_id = er.async_get(hass).async_get("light.shelf").device_id
    assert dr.async_get(hass).async_get(device_id).model == "WS2815"
    await home.shows([BLUE] * 5, 15)

    await home.options("edit_strip", {"chip": "ws2913"})
    assert registered(home) == before


async def test_a_refusal_appears_on_the_field_that_caused_it(add_board):
    home = await add_board([strip("Shelf", segments=[RIGHT]), strip("Desk", 13)])
    before = home.stored_settings()
    for mistake, field, words in (
        # The board finds these two clashes at Desk, which comes later.
        ({"pin": "13"}, "pin", "GPIO13 is already used"),
        ({"name": "desk"}, "name", "another strip has that name"),
        ({"relay_pin": "13"}, "relay_pin", "GPIO13 is already used"),
        ({"relay_pin": "4"}, "relay_pin", "already its data pin"),
        ({"pixels": 100_000}, "pixels", "“Number of pixels” must be a number from 1 to 4096"),
        ({"max_current_ma": 2}, "max_current_ma", "“Current limit” is below"),
        ({"color": {"gamma": 9}}, "gamma", "“Gamma” must be"),
        ({"color": {"balance_green": 2}}, "balance_green", "“White balance: green” must"),
        ({"color": {"color_order": "grbw"}}, "color_order", "letters"),
        ({"pixels": 6}, "base", "segment 'Right'"),
    ):
        result = await home.options("edit_strip", {"light": "1"}, mistake)
        assert result["errors"] == {field: "refused"}, mistake
        assert words in result["description_placeholders"]["reason"]
        # The frontend shows an error only outside the folded sections.
        assert field == "base" or field in result["data_schema"].schema
    assert home.stored_settings() == before

    result = await home.options("edit_strip", {"light": "1"}, {"color": {"gamma": 9}, "pixels": 9})
    assert suggested_values(result)["gamma"] == 9
    assert (await home.answer(result, {"gamma": 2}))["type"] is SAVED
    assert stored_strip(home) == strip(
        "Shelf", pixels=9, gamma=2, segments=stored_strip(home)["segments"]
    )

    result = await home.options("add_strip", {"name": "Third", "pin": "4", "pixels": 1})
    assert result["errors"] == {"pin": "refused"}


async def test_segments_are_added_edited_and_removed(hass, add_board):
    home = await add_board([strip("Shelf")])
    without = registered(home)
    assert "edit_segment" not in (await home.options())["menu_options"]
    result = await home.options("add_segment")
    assert suggested_values(result) == {"start": 0, "length": 4, "reverse": False, "ddp": True}
    await home.answer(result, LEFT)
    result = await home.options("add_segment")
    assert suggested_values(result) == {"start": 3, "length": 5, "reverse": False, "ddp": True}
    assert result["description_placeholders"]["segments"] == "- Left (1–3)"
    result = await home.answer(result, {"name": "Right", "start": 2})
    assert result["errors"] == {"start": "refused"}
    await home.answer(result, RIGHT)
    await home.call("light.turn_on", "light.shelf_right", rgb_color=GREEN)
    await home.shows([DARK] * 5 + [GREEN] * 3)

    result = await home.options("edit_segment", {"light": "3"}, {"name": "End", "length": 4})
    assert result["errors"] == {"length": "segment_too_long"}
    await home.answer(result, {"start": 4})
    await home.shows([DARK] * 4 + [GREEN] * 4)
    assert home.state("light.shelf_right") == "on"

    await home.options("remove_segment", {"light": "2"}, {})
    assert home.state("light.shelf_left") is None
    await home.options("remove_segment", {})
    assert registered(home) == without
    assert not dr.async_child_entries_for_config_entry(dr.async_get(hass), home.entry.entry_id)


async def test_a_strip_is_split_into_equal_parts(add_board):
    home = await add_board([strip("Shelf", pixels=10, segments=[RIGHT | {"name": "Part 2"}])])
    before = registered(home)
    assert (await home.options("split", {"parts": 3}))["type"] is SAVED
    parts = [(it["name"], it["start"], it["length"]) for it in stored_strip(home)["segments"]]
    assert parts == [("Part 2", 0, 3), ("Part 3", 3, 3), ("Part 4", 6, 4)]
    assert before < registered(home)


async def test_a_name_that_looks_like_a_key_is_not_reworded(add_board):
    home = await add_board([strip("Al's: idle_ma x")])
    result = await home.options("edit_strip", {"max_current_ma": 1})
    assert "'Al's: idle_ma x': “Current limit”" in result["description_placeholders"]["reason"]


async def test_removing_a_strip_takes_its_devices_and_entities(hass, add_board):
    home = await add_board([strip("Shelf", segments=[LEFT]), strip("Desk", 13)])
    result = await home.options("remove_strip", {"light": "1"})
    assert home.state("light.shelf") == "off"
    await home.answer(result, {})
    assert [each for each in hass.states.async_entity_ids() if "shelf" in each] == []
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), home.entry.entry_id)
    assert {device.name for device in devices} == {"Test board", "Desk"}
    assert stored_strip(home) == strip("Desk", 13)


async def test_a_segment_that_moves_to_another_strip_keeps_its_entity(hass, add_board):
    home = await add_board([strip("Shelf", segments=[LEFT]), strip("Desk", 13)])
    before = registered(home)
    strips = [strip("Shelf"), strip("Desk", 13, segments=[LEFT | {"id": 2}])]
    await home.ask_board("set_settings", settings={"strips": strips})
    await home.board.until(
        lambda: "segments" in home.entry.runtime_data.board.description.strips[1].settings
    )
    await hass.async_block_till_done()
    await home.becomes("light.shelf_left", "off")
    assert registered(home) == before
    await home.call("light.turn_on", "light.shelf_left", rgb_color=RED)
    await home.shows([RED] * 3 + [DARK] * 5, "Desk")


async def test_an_open_form_keeps_what_another_client_changes(add_board):
    home = await add_board([strip("Shelf")])
    result = await home.options("edit_strip")
    await home.ask_board("set_settings", settings={"strips": [strip("Shelf"), strip("Desk", 13)]})
    await home.answer(result, {"pixels": 3})
    assert (stored_strip(home)["pixels"], stored_strip(home, 1)["name"]) == (3, "Desk")

    result = await home.options("edit_strip", {"light": "1"})
    await home.ask_board("set_settings", settings={"strips": [strip("Desk", 13)]})
    assert (await home.answer(result, {}))["errors"] == {"base": "light_gone"}

    menu = await home.options()
    await home.ask_board("set_settings", settings={"strips": []})
    await home.becomes("light.desk", None)
    assert (await home.answer(menu, "edit_strip"))["reason"] == "nothing_left"


async def test_a_board_that_is_away(hass, add_board):
    home = await add_board()
    form = await home.options("edit_strip")
    menu = await home.options()
    home.board.power_off()
    await home.becomes("light.strip", "unavailable")
    assert (await home.options())["reason"] == "board_away"
    assert (await home.answer(menu, "color_order"))["reason"] == "board_away"
    form = await home.answer(form, {"name": "Typed"})
    assert form["errors"] == {"base": "not_delivered"}
    assert suggested_values(form)["name"] == "Typed"
    await hass.config_entries.async_unload(home.entry.entry_id)
    assert (await home.answer(form, {}))["reason"] == "board_away"


@pytest.mark.parametrize(
    ("chip", "order"), [("ws2812b", "brg"), ("sk6812_rgbw", "wbgr"), ("ws2805", "grbcw")]
)
async def test_the_colour_order_wizard_mends_a_strip_that_differs(add_board, chip, order):
    home = await add_board([strip(chip=chip, pixels=2)], physical={4: {"color_order": order}})
    whites = ["warm_white", "cool_white"] if "c" in order else ["white"]
    colors = ["red", "green", "blue", *whites]
    seen = []

    def new_color():
        lit = [color for color, level in zip(colors, home.board.pixels()[0], strict=False) if level]
        return len(lit) == 1 and lit[0] not in seen and lit[0]

    result = await home.options("color_order")
    while result["type"] is FlowResultType.FORM:
        seen.append(await home.board.until(new_color))
        result = await home.answer(result, {"color": seen[-1]})
    assert len(seen) == len(order) - 1
    assert result["description_placeholders"]["order"] == order.upper()
    assert "edit_strip" in (await home.answer(result, "init"))["menu_options"]

    await home.shows([(0,) * len(order)] * 2)
    await home.call("light.turn_on", "light.strip", rgb_color=RED)
    await home.shows([(255,) + (0,) * (len(order) - 1)] * 2)


async def test_clicking_through_the_colour_order_wizard_keeps_the_order(add_board):
    home = await add_board([strip(color_order="bgr")])
    await home.options("color_order", {}, {})
    assert stored_strip(home)["color_order"] == "bgr"


async def test_leaving_a_wizard_gives_the_strip_back(hass, add_board):
    home = await add_board()
    before = home.stored_settings()
    result = await home.options("color_order")
    await home.board.until(lambda: home.board.pixels()[0] != DARK)
    assert (await home.answer(result, {"color": "other"}, "skip_check"))["step_id"] == "init"
    await home.shows([DARK] * 8)

    result = await home.options("count_pixels", {"pixels": 20})
    await home.board.until(lambda: home.board.pixels()[0] != DARK)
    hass.config_entries.options.async_abort(result["flow_id"])
    await home.shows([DARK] * 8)
    assert home.stored_settings() == before


async def test_counting_finds_the_length_and_a_dead_pixel(add_board):
    home = await add_board(
        [strip(chip="ws2815", pixels=10)], physical={4: {"pixels": 42, "dead": [6]}}
    )
    result = await home.options("count_pixels", {"pixels": 1_000_000})
    assert result["errors"] == {"pixels": "refused"}
    result = await home.answer(result, {"pixels": 300})
    await home.board.until(lambda: home.board.pixels()[-1] != DARK)
    pixels = dict(enumerate(home.board.pixels(), 1))
    assert [number for number, (r, g, _) in pixels.items() if r and not g] == [10, 20, 30, 40]
    assert [number for number, pixel in pixels.items() if pixel == DARK] == [7]

    for text in ("seven", "0", "43"):
        result = await home.answer(result, {"pixels": 42, "dead_pixels": text})
        assert result["errors"] == {"dead_pixels": "bad_pixel_list"}
    result = await home.answer(result, {"pixels": 0, "dead_pixels": None})
    assert result["errors"] == {"pixels": "refused"}
    result = await home.answer(result, {"pixels": 42, "dead_pixels": "42; 7,"})
    assert result["menu_options"] == ["init", "done"]
    assert stored_strip(home) == strip(chip="ws2815", pixels=42, dead_pixels=[6, 41])
    await home.call("light.turn_on", "light.strip", rgb_color=RED)
    await home.shows([RED] * 6 + [DARK] + [RED] * 34 + [DARK])
    assert suggested_values(await home.options("count_pixels", {}))["dead_pixels"] == "7, 42"


async def test_names_stay_text_in_descriptions(add_board):
    home = await add_board([strip("<b>*a*</b> [x](y)")])
    shown = (await home.options("remove_strip"))["description_placeholders"]["name"]
    assert shown == "&#60;b&#62;&#42;a&#42;&#60;/b&#62; &#91;x&#93;(y)"


async def test_sentences_are_installed_and_go_with_the_last_board(hass, add_board, tmp_path):
    hass.config.config_dir = str(tmp_path)
    first, second = await add_board(), await add_board(mac=bytes.fromhex("02aabb0000b2"))
    (tmp_path / "custom_sentences").write_text("in the way")
    result = await first.options("voice", {"sentences": True})
    assert result["errors"] == {"base": "sentences_file"}
    (tmp_path / "custom_sentences").unlink()
    await first.answer(result, {"sentences": True})

    await hass.config_entries.async_remove(first.entry.entry_id)
    assert await sentences.is_installed(hass)
    await hass.config_entries.async_remove(second.entry.entry_id)
    assert not await sentences.is_installed(hass)
