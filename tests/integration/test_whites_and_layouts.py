"""RGBW colours, folded layouts and the warning of a missing limit, through Home Assistant."""

from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from tests.support.board_base import strip


async def test_rgbw_reaches_all_four_dies_and_a_scene_brings_it_back(hass, add_board):
    home = await add_board([strip("Shelf", chip="sk6812_rgbw", pixels=2)])
    board = home.board
    await home.call("light.turn_on", "light.shelf", rgbw_color=(255, 0, 0, 255))
    await board.until(lambda: board.pixels() == [(255, 0, 0, 255)] * 2)
    assert hass.states.get("light.shelf").attributes["rgbw_color"] == (255, 0, 0, 255)
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    scene = {"scene_id": "pink", "snapshot_entities": ["light.shelf"]}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    await home.call("light.turn_on", "light.shelf", rgb_color=(255, 255, 255))
    await board.until(lambda: board.pixels() == [(0, 0, 0, 255)] * 2)
    await home.call("scene.turn_on", "scene.pink")
    await board.until(lambda: board.pixels() == [(255, 0, 0, 255)] * 2)


async def test_painting_counts_positions_on_a_grouped_and_mirrored_strip(hass, add_board):
    home = await add_board([strip("Shelf", pixels=7, group=2, mirror=True)])
    await home.call("ws28xx.set_pixels", "light.shelf", color="red")
    await home.call("ws28xx.set_pixels", "light.shelf", color="blue", start=1)
    red, blue = (255, 0, 0), (0, 0, 255)
    await home.board.until(lambda: home.board.pixels() == [red] * 2 + [blue] * 3 + [red] * 2)


async def test_a_strip_that_could_draw_over_3_a_is_under_repairs_until_it_has_a_limit(
    hass, add_board
):
    strips = [strip("Long", pixels=300), strip("Short", 13)]
    home = await add_board(strips)
    issues = ir.async_get(hass).issues
    (issue,) = issues.values()
    assert issue.translation_placeholders["strips"] == "- Long, 11.1 A"
    await home.ask_board("set_settings", settings={"max_current_ma": 8000, "strips": strips})
    await home.board.until(lambda: not issues)
