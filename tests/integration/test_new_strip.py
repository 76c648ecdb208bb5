"""The path from a bare board to a lit strip, and the current limit that it leaves."""

import pytest
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from tests.integration.home import DARK, RED, WHITE, suggested_values
from tests.support.board_base import strip


def limit_ma(home):
    return home.stored_settings()["strips"][0].get("max_current_ma")


async def test_one_path_ends_with_a_lit_strip_in_its_area(hass, add_board):
    home = await add_board([], physical={16: {"pixels": 12, "color_order": "rgb"}})
    area = ar.async_get(hass).async_create("Study")
    result, steps = await home.options(), []
    for answer in (
        {"name": " Shelf ", "chip": "not_sure", "pin": "16", "pixels": 4},
        {"supply": "rated"},
        {"rating": 2.5},
        {"color": "red"},
        {"color": "green"},
        {"pixels": 12},
        {"area": area.id},
    ):
        steps.append(result["step_id"])
        result = await home.answer(result, answer)
    assert " ".join(steps) == "add_strip supply rating color_order color_order counted area"
    assert "GPIO16 has another job" in result["description_placeholders"]["warnings"]
    expected = strip("Shelf", 16, "ws2812b", 12, max_current_ma=2000, color_order="rgb")
    assert expected.items() <= home.stored_settings()["strips"][0].items()
    device_id = er.async_get(hass).async_get("light.shelf").device_id
    assert dr.async_get(hass).async_get(device_id).area_id == area.id
    await home.board.until(lambda: all(r > g > b > 0 for r, g, b in home.board.pixels()))
    assert len(home.board.pixels()) == 12

    result = await home.answer(result, "add_strip", {"name": "Desk", "pixels": 2}, *[{}] * 5)
    assert (await home.answer(result, "done"))["type"] == "create_entry"
    await home.call("light.turn_on", "light.desk", rgb_color=RED, brightness=255)
    await home.shows([RED] * 2, "Desk")
    assert home.board.boots == 1


async def test_a_long_strip_added_with_the_defaults_spares_a_usb_port(hass, add_board):
    home = await add_board([])
    result = await home.options({"name": "Shelf", "pixels": 300})
    # The datasheet: 12 mA for each of three colours, and 1 mA for the chip.
    assert result["description_placeholders"]["amperes"] == "11.1"
    assert result["data_schema"]({}) == {"supply": "usb_port"}
    hass.config_entries.options.async_abort(result["flow_id"])
    assert home.state("light.shelf") == "on"

    await home.call("light.turn_on", "light.shelf", rgb_color=WHITE, brightness=255, transition=0)
    await home.board.until(lambda: len(set(last := home.board.pixels()[-1])) == 1 and last != DARK)
    assert DARK not in home.board.pixels()
    assert 300 + sum(map(sum, home.board.pixels())) * 12 / 255 <= 500


async def test_each_supply_sets_its_limit_and_is_offered_again(add_board):
    home = await add_board([strip(pixels=100)])
    for answers, expected_ma in (
        ([{"supply": "usb_port"}], 500),
        ([{"supply": "usb_charger"}], 1500),
        ([{"supply": "unlimited"}], None),
        ([{"supply": "rated"}, {"rating": 3}], 2400),
    ):
        assert (await home.options("supply", *answers))["step_id"] == "saved"
        assert limit_ma(home) == expected_ma
        assert (await home.options("supply"))["data_schema"]({}) == answers[0]

    result = await home.options("supply", {})
    assert suggested_values(result)["rating"] == 3
    result = await home.answer(result, {"rating": 0.1})
    assert "“Current limit” is below the 100.0 mA" in result["description_placeholders"]["reason"]
    assert limit_ma(home) == 2400


async def test_a_shared_limit_never_holds_a_strip_back_unannounced(add_board):
    home = await add_board([strip("Shelf"), strip("Desk", 18, max_current_ma=500)])
    shelf, shared = {"light": "1"}, [{"supply": "rated"}, {"rating": 2.5, "shared": True}]
    result = await home.options("supply", shelf, *shared)
    assert (home.stored_settings()["max_current_ma"], limit_ma(home)) == (2000, None)
    assert "Desk also keeps its own limit of 0.5" in result["description_placeholders"]["warnings"]
    result = await home.options("supply", shelf, {"supply": "unlimited"})
    assert "still share 2 A" in result["description_placeholders"]["warnings"]

    await home.options("remove_strip", {"light": "2"}, {})
    await home.options("supply", {"supply": "rated"}, {"rating": 10, "shared": False})
    assert (home.stored_settings().get("max_current_ma"), limit_ma(home)) == (None, 8000)


@pytest.mark.parametrize("guess", [60, 700])
async def test_a_strip_that_is_too_long_for_usb_is_still_set_up(add_board, guess):
    home = await add_board([])
    result = await home.options({"name": "Eaves", "pixels": guess})
    assert result["step_id"] == ("supply" if guess == 60 else "supply_beyond_usb")
    result = await home.answer(result, {}, {}, {}, {"pixels": 600}, {})
    assert limit_ma(home) == 700
    assert result["description_placeholders"]["amperes"] == "0.7"


async def test_a_wrong_guess_at_the_chip_is_mended_on_the_way(add_board):
    home = await add_board([], strict=False)
    result = await home.options({"name": "Shelf", "chip": "not_sure"}, {}, {"color": "other"})
    result = await home.answer(result, "rewire", {"chip": "sk6812_rgbw"})
    assert result["description_placeholders"]["questions"] == "3"
    assert (await home.answer(result, {"color": "other"}, "skip_check"))["step_id"] == "counted"
    assert home.stored_settings()["strips"][0]["chip"] == "sk6812_rgbw"
