"""What the tests of scenes and dimming share."""

from tests.support.board_base import strip

SHELF, LEFT, RIGHT = LIGHTS = ("light.shelf", "light.shelf_left", "light.shelf_right")
ON, OFF = "light.turn_on", "light.turn_off"
HALVES = [{"name": "Left", "start": 0, "length": 4}, {"name": "Right", "start": 4, "length": 4}]


def shelf(segments=HALVES, **more):
    """A strip whose chips show the very levels that are asked for."""
    return strip("Shelf", segments=segments, **{"gamma": 1.0, "transition_ms": 0, **more})


async def picture(home):
    """What the chips show once the board has drawn its present state."""
    # An eval returns after all earlier frames have reached the chips; a later one is a fresh one.
    await home.eval("0")
    drawn = len(home.board.frames())
    await home.entry.runtime_data.board.call("set_light", {"light": 1})
    await home.board.until(lambda: len(home.board.frames()) > drawn)
    return home.board.pixels()


def states_of(home, entity_ids=LIGHTS):
    """The entities as the scene editor writes them."""
    return {each: {"state": home.state(each), **home.attributes(each)} for each in entity_ids}


async def create(home, name, *entity_ids):
    await home.call("scene.create", scene_id=name, snapshot_entities=list(entity_ids or [SHELF]))


async def recall(home, name, **options):
    await home.call("scene.turn_on", f"scene.{name}", **options)
    await home.hass.async_block_till_done()


async def apply(home, entities, **options):
    await home.call("scene.apply", entities=entities, **options)
    await home.hass.async_block_till_done()


async def halves(home, left, right):
    await home.call(ON, LEFT, rgb_color=left, brightness=255, effect="off")
    await home.call(ON, RIGHT, rgb_color=right, brightness=255, effect="off")
