"""Random states, a snapshot, random changes, a recall: the same pixels, as one fade."""

import random
from itertools import pairwise
from unittest.mock import AsyncMock

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ws28xx.scenes.store import DATA_SNAPSHOTS, SnapshotStore
from tests.integration.home import BLUE, DARK, GREEN, RED
from tests.integration.pictures import (
    HALVES,
    LEFT,
    LIGHTS,
    OFF,
    ON,
    RIGHT,
    SHELF,
    apply,
    create,
    halves,
    recall,
    shelf,
    states_of,
)
from tests.support.board_base import strip

WITH_A_GAP = [
    {"name": "Left", "start": 0, "length": 3},
    {"name": "Right", "start": 5, "length": 3, "reverse": True},
]
LAYOUTS = {"plain": [], "halves": HALVES, "gap": WITH_A_GAP}
ROUNDS = 25
MARKER = strip("Marker", 18, pixels=1, transition_ms=0)

# Every effect is drawn at one moment that its speed decides, so equal settings give equal pixels.
STOP_THE_EFFECTS = """
from ws28xx_board.light.sources import Animation
def draw(self, out, clock_ms, real_draw=Animation.draw):
    real_draw(self, out, clock_ms)  # No time passes for the second.
    self.time_ms = 20_000 + 13 * self.rate
    real_draw(self, out, clock_ms)
Animation.draw = draw
"""


@pytest.fixture(autouse=True)
async def scenes(hass):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


async def picture(home):
    """Frames arrive in order, so the shelf's are in once a later one of another strip is."""
    for color in (RED, BLUE):
        await home.call(ON, "light.marker", rgb_color=color)
        await home.shows([color], "Marker")
    return home.board.pixels()


async def change_at_random(home, chance, lights, times):
    def color():
        return [chance.randrange(256) for _ in range(3)]

    for _ in range(times):
        light = chance.choice(lights)
        name = light.removeprefix("light.")
        control = f"number.{name}_effect_{chance.choice(('speed', 'intensity'))}"
        palette = chance.choice(("Default", "Ocean", "Lava"))
        action, entity_id, data = chance.choice(
            [
                (OFF, light, {}),
                (ON, light, {}),
                (ON, light, {"brightness": chance.randint(1, 255)}),
                (ON, light, {"brightness_step": chance.choice((-40, 40))}),
                (ON, light, {"rgb_color": color()}),
                (ON, light, {"rgbw_color": [*color(), chance.randrange(256)]}),
                (ON, light, {"color_temp_kelvin": chance.randint(2000, 6500)}),
                (ON, light, {"effect": chance.choice(("off", "Silk", "Rainbow", "Painted"))}),
                (ON, light, {"effect": chance.choice(("Flag", "Waves", "Silk"))}),
                ("number.set_value", control, {"value": chance.choice((10, 50, 90))}),
                ("select.select_option", f"select.{name}_palette", {"option": palette}),
                ("ws28xx.gradient", light, {"colors": [color(), color()]}),
                ("ws28xx.set_pixels", light, {"start": chance.randrange(3), "color": color()}),
                ("ws28xx.progress", light, {"percent": chance.randrange(101)}),
            ]
        )
        await home.call(action, entity_id, **data)


def snapshot_of(home, saved):
    (state,) = saved.values()
    return home.hass.data[DATA_SNAPSHOTS].get(state.get("snapshot"))


async def with_looks(add_board, layout):
    chip = "sk6812_rgbw" if layout == "gap" else "ws2812b"
    home = await add_board([shelf(LAYOUTS[layout], chip=chip), MARKER])
    await home.eval(STOP_THE_EFFECTS)
    await home.call("ws28xx.gradient", SHELF, colors=[BLUE, RED], brightness=150)
    await home.call("ws28xx.save_look", SHELF, name="Flag")
    await home.call("ws28xx.set_light", SHELF, effect="Silk", palette="Ocean", speed=80)
    await home.call("ws28xx.save_look", SHELF, name="Waves")
    return home


@pytest.mark.parametrize("layout", LAYOUTS)
async def test_a_strips_light_brings_back_its_pixels(add_board, layout):
    home = await with_looks(add_board, layout)
    lights = LIGHTS if LAYOUTS[layout] else [SHELF]
    chance = random.Random(layout)
    for turn in range(ROUNDS):
        await change_at_random(home, chance, lights, 4)
        pixels, saved = await picture(home), states_of(home, [SHELF])
        named = [SHELF, *chance.sample(lights[1:], chance.randrange(len(lights)))]
        await create(home, "saved", *chance.sample(named, len(named)))
        await change_at_random(home, chance, lights, 3)
        await (recall(home, "saved") if turn % 2 else apply(home, saved))
        assert await picture(home) == pixels, (turn, snapshot_of(home, saved))
        assert states_of(home, [SHELF]) == saved, turn


@pytest.mark.parametrize("layout", ["halves", "gap"])
async def test_a_segments_light_brings_back_its_pixels_and_leaves_the_rest(add_board, layout):
    home = await with_looks(add_board, layout)
    length = LAYOUTS[layout][0]["length"]
    chance = random.Random(layout)
    for turn in range(ROUNDS):
        await change_at_random(home, chance, LIGHTS, 4)
        pixels, saved = await picture(home), states_of(home, [LEFT])
        await change_at_random(home, chance, LIGHTS, 3)
        later = await picture(home)
        await apply(home, saved)
        now = await picture(home)
        assert now[length:] == later[length:], (turn, snapshot_of(home, saved))
        snapshot = snapshot_of(home, saved)
        # A stretch of the strip's effect may come back as that effect on the segment alone.
        if not (snapshot and snapshot.own.follows and snapshot.own.moves):
            assert now[:length] == pixels[:length], (turn, snapshot_of(home, saved))


async def test_a_painting_comes_back_after_both_have_restarted(hass, hass_storage, add_board):
    home = await add_board([shelf(pixels=300), MARKER])
    await home.call("ws28xx.gradient", SHELF, colors=[RED, GREEN, BLUE])
    await home.call(ON, LEFT, rgb_color=BLUE)
    pixels, saved = await picture(home), states_of(home, [SHELF])
    await home.call("ws28xx.progress", SHELF, percent=40)

    hass.bus.async_fire("homeassistant_final_write")
    await hass.async_block_till_done()
    await hass.config_entries.async_unload(home.entry.entry_id)
    await hass.async_add_executor_job(home.board.power_cut)
    hass.data[DATA_SNAPSHOTS] = SnapshotStore(hass)
    await hass.data[DATA_SNAPSHOTS].load()
    await hass.config_entries.async_setup(home.entry.entry_id)

    await apply(home, saved)
    await home.shows(pixels)


async def test_a_scene_is_one_fade_with_no_other_look_between(add_board):
    home = await add_board([shelf()])
    await home.call("ws28xx.set_pixels", SHELF, color="lime")
    await home.call(ON, RIGHT, rgb_color=BLUE)
    await create(home, "saved", RIGHT, "select.shelf_palette", SHELF, LEFT)
    await halves(home, RED, RED)
    await home.shows([RED] * 8)
    first = len(home.board.frames())
    await recall(home, "saved", transition=0.5)
    await home.shows([GREEN] * 4 + [BLUE] * 4)
    frames = [frame.pixels for frame in home.board.frames()[first:]]
    for earlier, later in pairwise(frames):
        assert all(new[0] <= old[0] + 1 for old, new in zip(earlier, later, strict=True))
    for left, *_, right in frames:
        assert (left[2], right[1]) == (0, 0)
        assert abs(left[1] - right[2]) <= 2


async def test_a_progress_bar_floods_neither_the_recorder_nor_the_disk(
    hass, hass_storage, add_board
):
    home = await add_board([shelf(pixels=100)])
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    for percent in range(60):
        await home.call("ws28xx.progress", SHELF, percent=percent, color="red")
    assert sum(change.data["entity_id"] == SHELF for change in changes) <= 10
    assert "ws28xx.snapshots" not in hass_storage

    await create(home, "paused")
    await home.call("ws28xx.progress", SHELF, percent=99, color="red")
    await recall(home, "paused")
    await home.shows([RED] * 59 + [DARK] * 41)


@pytest.mark.long
@pytest.mark.parametrize(("pixels", "count"), [(160, 16), (1024, 4)])
async def test_a_full_board_takes_a_scene_in_one_call(add_board, monkeypatch, pixels, count):
    length = pixels // count
    segments = [{"name": f"S{at}", "start": at * length, "length": length} for at in range(count)]
    home = await add_board([shelf(segments, pixels=pixels)], true_memory=True)
    await home.call("ws28xx.gradient", SHELF, colors=[RED, GREEN, BLUE])
    for at in range(1, count):
        await home.call(ON, f"light.shelf_s{at}", effect="Silk", rgb_color=(at, 0, 255))
    saved = states_of(home, [SHELF])
    await home.call("ws28xx.progress", SHELF, percent=50)

    board = home.entry.runtime_data.board
    monkeypatch.setattr(board, "call", calls := AsyncMock(wraps=board.call))
    await apply(home, saved)
    assert states_of(home, [SHELF]) == saved
    assert [call.args[0] for call in calls.mock_calls] == ["set_lights"]


async def test_a_scene_that_is_too_much_at_once_arrives_in_pieces(add_board):
    home = await add_board([shelf(pixels=400), MARKER])
    await home.call("ws28xx.gradient", SHELF, colors=[RED, GREEN, BLUE])
    await home.call(ON, LEFT, rgb_color=BLUE)
    pixels, saved = await picture(home), states_of(home, [SHELF])
    await home.call("ws28xx.progress", SHELF, percent=40)
    await home.spoil("sum(map(len, data)) > 600")
    await apply(home, saved)
    await home.shows(pixels)
