"""The card and the tile features in Chromium, judged by what the simulator's chips show.

Home Assistant takes long to start, so one test walks through every part.
"""

import re

from playwright.async_api import expect

from tests.browser.card.dashboard import PHONE, Dashboard, card_of
from tests.browser.conftest import WINDOW
from tests.integration.home import BLUE, DARK, RED, WHITE
from tests.support.board_base import strip
from ws28xx_tools.demo import home
from ws28xx_tools.demo.board import run_board

MARKUP = "<img src=x> & co"
HALVES = [{"name": "Left", "start": 0, "length": 10}, {"name": "Right", "start": 10, "length": 10}]
STRIPS = [
    strip("Shelf", 4, pixels=20, transition_ms=0, segments=HALVES),
    strip("Tiny", 18, pixels=8, transition_ms=0),
    strip("Cove", 19, pixels=1000, transition_ms=0),
]
COLOR_AT = """(view, place) => {
  const leds = view.pixelArea;
  const [x, y] = [leds.width * place, leds.height / 2];
  return [...leds.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3);
}"""


async def draws(it, view, place, expected):
    """Wait for a colour, which lies over the faint grey of an unlit LED."""
    await it.until(
        lambda: view.evaluate(COLOR_AT, place),
        lambda found: all(0 <= a - b < 50 for a, b in zip(found, expected, strict=True)),
    )


async def control_a_strip_and_its_segments(it):
    await it.show(card_of("shelf"))
    await it.press("Color", "Red")
    await it.card.get_by_role("slider", name="Brightness").press("End")
    await it.chips_show("Shelf", [RED] * 20)
    await it.press("Right", "Blue")
    await it.chips_show("Shelf", [RED] * 10 + [BLUE] * 10)
    view = it.card.locator("ws28xx-strip-view")
    await draws(it, view, 0.025, RED)
    await draws(it, view, 0.975, BLUE)
    await it.picture("segment")
    await it.drag(view, (0.2, 0.5))
    await it.press("Switch Shelf › Left")
    await it.chips_show("Shelf", [DARK] * 10 + [BLUE] * 10)
    await it.press("Whole strip")


async def choose_an_effect(it):
    await it.press("Effects")
    film = it.button("Plasma").locator("canvas")
    await film.scroll_into_view_if_needed()
    first = await film.evaluate("it => it.toDataURL()")
    await it.until(lambda: film.evaluate("it => it.toDataURL()"), first.__ne__)
    await it.press("Silk")
    await it.press("Ocean", within="ws28xx-palette-picker")
    await it.card.get_by_role("slider", name="Speed").press("PageUp")
    await it.drag(it.card.get_by_role("slider", name="Intensity"), (0.5, 0.5), (1.02, 0.5))
    await it.reports("light.shelf", effect="Silk")
    await it.reports("select.shelf_palette", state="Ocean")
    await it.reports("number.shelf_effect_speed", state="60")
    await it.reports("number.shelf_effect_intensity", state="100")
    await it.picture("effects")


async def make_a_palette(it):
    editor = "ws28xx-palette-editor"
    await it.press("New palette")
    await it.press("Remove this color", "Red", "Color 2", "Red", "Add a color", within=editor)
    await it.card.get_by_label("Name of the palette").fill(MARKUP)
    await it.picture("palette", it.card.locator(editor))
    await it.press("Save")
    await it.reports("select.shelf_palette", state=MARKUP)
    await it.press("Rainbow", within="ws28xx-effect-gallery")
    await it.chips_show("Shelf", [RED] * 20)

    await it.press("Edit")
    await it.press("Blue", "Color 2", "Blue", "Color 3", "Blue", "Save", within=editor)
    await it.chips_show("Shelf", [BLUE] * 20)
    await it.press("Edit", "Delete palette", "Delete")
    await expect(it.button("New palette")).to_be_visible()
    await expect(it.button(MARKUP)).to_have_count(0)


async def paint_eight_pixels(it):
    await it.server.call("light.turn_on", entity_id="light.tiny", rgb_color=WHITE, brightness=255)
    await it.show(card_of("tiny"))
    grid = it.card.get_by_role("application")
    await draws(it, it.card.locator("ws28xx-strip-view"), 1 / 16, WHITE)
    await it.press("Paint", "Red")
    await it.drag(grid, (0.06, 0.5), (0.3, 0.5), lets_go=False)
    await it.chips_show("Tiny", [RED] * 3 + [WHITE] * 5)
    await it.page.mouse.up()
    await it.press("Fill", "Blue")
    await it.drag(grid, (0.9, 0.5))
    await it.chips_show("Tiny", [RED] * 3 + [BLUE] * 5)
    await it.press("Gradient", "To", "Red")
    await it.drag(grid, (0.06, 0.5), (0.94, 0.5))
    await it.chips_show(
        "Tiny", lambda pixels: (pixels[0], pixels[-1], len(set(pixels))) == (BLUE, RED, 8)
    )
    await it.picture("gradient")
    await it.press("Undo")
    await it.chips_show("Tiny", [RED] * 3 + [BLUE] * 5)
    await it.press("Undo", "Undo")
    await it.chips_show("Tiny", [WHITE] * 8)
    await it.reports("light.tiny", effect="off")

    await it.press("Redo", "Eraser")
    for key in ("End", "ArrowLeft", "Space"):
        await grid.press(key)
    await it.chips_show("Tiny", [RED] * 3 + [WHITE] * 3 + [DARK, WHITE])


async def keep_looks(it):
    painted = [RED] * 3 + [WHITE] * 3 + [DARK, WHITE]
    await it.press("Save as a look")
    await it.page.keyboard.type(MARKUP)
    await it.picture("naming")
    await it.press("Save")
    await it.press("Looks")
    await expect(it.button(MARKUP)).to_be_visible()
    await expect(it.card.locator("img")).to_have_count(0)
    await it.server.call("light.turn_on", entity_id="light.tiny", effect="Fire")
    await it.press(MARKUP)
    await it.chips_show("Tiny", painted)
    await it.picture("looks")

    await it.press("Edit", MARKUP, "Rename")
    await it.card.get_by_role("textbox").fill("Fire")
    await it.page.keyboard.press("Enter")
    await expect(it.card.get_by_role("alert")).to_contain_text("Fire")
    await it.picture("refusal")
    await it.card.get_by_role("textbox").fill("Flag")
    await it.page.keyboard.press("Enter")
    await it.reports("light.tiny", effect="Flag")
    await expect(it.card.get_by_role("textbox")).to_have_count(0)
    await it.press("Flag", "Delete", "Delete")
    await expect(it.card.get_by_text("No looks yet")).to_be_visible()


async def paint_a_thousand_pixels_by_touch(it):
    await it.show(card_of("cove"))
    await it.press("Paint", "Blue")
    grid = it.card.get_by_role("application")
    box = await grid.bounding_box()
    await grid.tap(position={"x": box["width"] - 2, "y": box["height"] - 2})
    await it.chips_show("Cove", [DARK] * 999 + [BLUE])
    await it.press("Gradient", "To", "Red")
    await grid.tap()
    await it.chips_show(
        "Cove", lambda pixels: (pixels[0], pixels[-1]) == (BLUE, RED) and DARK not in pixels
    )
    await it.picture("thousand")
    await it.server.call("light.turn_off", entity_id="light.cove")


async def lay_out_segments(it):
    await it.show(card_of("shelf"))
    await it.press("Segments")
    await it.press("Left", within="ws28xx-segment-track")
    await it.drag(it.card.locator("ws28xx-segment-track .track"), (0.5, 0.5), (0.25, 0.5))
    await expect(it.card.get_by_label("Last pixel")).to_have_value("5")
    await it.chips_show("Shelf", lambda pixels: list(map(any, pixels)) == [True] * 5 + [False] * 15)
    await it.picture("segments")
    await it.press("Save")
    await it.reports("light.shelf_right", pixels=15)
    await expect(it.button("Save")).to_be_hidden()
    await it.press("More equal parts", "More equal parts", "Save")
    await expect(it.button("Save")).to_be_hidden()
    await it.reports("light.shelf_part_4", pixels=5)
    await it.server.call("light.turn_off", entity_id="light.shelf")
    await it.server.call(
        "light.turn_on", entity_id="light.shelf_right", rgb_color=RED, brightness=255, effect="off"
    )
    await it.chips_show("Shelf", [DARK] * 5 + [RED] * 5 + [DARK] * 10)


async def use_the_tile_features(it):
    features = [{"type": "custom:ws28xx-strip"}, {"type": "custom:ws28xx-palette"}]
    await it.server.call("light.turn_on", entity_id="light.shelf", effect="Rainbow")
    await it.show({"type": "tile", "entity": "light.shelf", "features": features})
    tile = it.page.locator("hui-tile-card")
    await tile.get_by_role("button", name="Lava").click()
    await it.reports("select.shelf_palette", state="Lava")
    await expect(tile.get_by_role("img", name="The strip's pixels")).to_be_visible()
    await it.picture("tile", tile)


async def be_left_in_peace(it):
    """Nothing is read for a card that is out of sight, and little moves for one who asks."""
    await it.show(card_of("shelf"), {"type": "markdown", "content": "Far\n\n" * 150})
    await it.until(it.pictures_in_a_second, lambda count: count > 1)
    await it.page.get_by_text("Far").last.scroll_into_view_if_needed()
    await it.until(it.pictures_in_a_second, 0)

    await it.page.emulate_media(reduced_motion="reduce")
    await it.press("Effects")
    film = it.button("Plasma").locator("canvas")
    await film.scroll_into_view_if_needed()
    first = await film.evaluate("it => it.toDataURL()")
    await it.page.wait_for_timeout(500)
    assert await film.evaluate("it => it.toDataURL()") == first
    await it.page.emulate_media(reduced_motion="no-preference")


async def use_the_editor(it):
    await it.page.set_viewport_size(WINDOW)
    await it.show(card_of("shelf"))
    await it.page.get_by_role("button", name="Edit dashboard").click()
    await it.page.locator("hui-card-edit-mode").hover()
    await it.page.locator("hui-card-edit-mode .control").click()
    editor = it.page.locator("hui-dialog-edit-card")
    paint = editor.locator("ws28xx-card").get_by_role("button", name="Paint")
    await expect(paint).to_be_visible()
    await editor.locator("ha-selector").get_by_text("Paint").click()
    await expect(paint).to_have_count(0)
    await it.picture("editor", it.page)


async def be_told_of_a_wrong_entity(it):
    await it.show(card_of("nowhere"))
    await expect(it.card.get_by_role("alert")).to_have_text(re.compile("not a ws28xx strip"))
    await it.picture("wrong-entity")


async def test_every_part_of_the_card(server, page, tmp_path):
    await page.set_viewport_size(PHONE)
    async with run_board(tmp_path / "board", {"name": "Test board", "strips": STRIPS}) as board:
        await home.add_board(server, board)
        dashboard = Dashboard(server, board, page)
        for walk in (
            control_a_strip_and_its_segments,
            choose_an_effect,
            make_a_palette,
            paint_eight_pixels,
            keep_looks,
            paint_a_thousand_pixels_by_touch,
            lay_out_segments,
            use_the_tile_features,
            be_left_in_peace,
            be_told_of_a_wrong_entity,
            use_the_editor,
        ):
            await walk(dashboard)
        assert dashboard.script_errors == []
