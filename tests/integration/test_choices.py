"""What the action editor offers for an effect, a palette and a look."""

from homeassistant.helpers.service import async_get_all_descriptions

from tests.support.board_base import strip


async def offered(hass, action, field):
    fields = (await async_get_all_descriptions(hass))["ws28xx"][action]["fields"]
    return fields[field]["selector"]["select"]["options"]


async def test_the_dropdowns_follow_the_board(hass, add_board):
    home = await add_board([strip("Shelf")])
    assert await offered(hass, "delete_look", "name") == []
    await home.call("light.turn_on", "light.shelf")
    await home.call("ws28xx.save_look", "light.shelf", name="Evening")

    effects = await offered(hass, "set_light", "effect")
    assert effects == home.attributes("light.shelf")["effect_list"]
    assert (effects[0], effects[-1]) == ("off", "Evening")
    palettes = await offered(hass, "set_light", "palette")
    assert palettes == home.attributes("select.shelf_palette")["options"]
    assert await offered(hass, "delete_look", "name") == ["Evening"]

    await hass.config_entries.async_remove(home.entry.entry_id)
    assert await offered(hass, "delete_look", "name") == []
