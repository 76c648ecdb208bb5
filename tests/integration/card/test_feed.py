"""The live picture: what it shows, and that it costs nothing while nobody looks."""

import asyncio
import base64
import socket
from itertools import batched

import pytest
from homeassistant.const import MATCH_ALL
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ws28xx.card.feed import STILL_INTERVAL_S
from custom_components.ws28xx.connection import Connection
from tests.integration.home import BLUE, DARK, GREEN, RED
from tests.support.board_base import strip


def colors(event):
    return list(batched(base64.b64decode(event["colors"]), 3, strict=True))


def levels(event):
    return list(base64.b64decode(event["levels"]))


def near(found, expected):
    return list(found) == pytest.approx(list(expected), abs=2)


@pytest.fixture
def reads(monkeypatch):
    """Each request for pixels that reaches the board."""
    requests, call = [], Connection.call

    async def counted(self, action, request=None, data=b""):
        if action == "get_pixels":
            requests.append(request)
        return await call(self, action, request, data)

    monkeypatch.setattr(Connection, "call", counted)
    return requests


async def test_colours_come_undimmed_with_their_levels(home, connect):
    viewer, of_segment = await connect(), await connect()
    await viewer.result("subscribe_pixels")
    event = await viewer.event()
    assert (colors(event), levels(event)) == ([DARK] * 8, [0] * 8)

    painting = [RED, GREEN, BLUE, (1, 2, 3)]
    await home.call("ws28xx.set_pixels", "light.shelf_left", colors=painting, brightness=51)
    await home.call("light.turn_on", "light.shelf_right", rgb_color=(255, 128, 0), brightness=204)
    event = await viewer.event(lambda it: all(levels(it)))
    assert colors(event)[:4] == painting
    assert near(colors(event)[7], (255, 128, 0))
    assert levels(event)[:4] == [pytest.approx(51, abs=6)] * 4
    assert near(levels(event)[4:], [204] * 4)

    await of_segment.result("subscribe_pixels", "light.shelf_right")
    assert colors(await of_segment.event()) == colors(event)[4:]

    # An alert changes no state, and is seen all the same.
    await home.call("ws28xx.alert", "light.shelf", color=BLUE, pattern="solid", duration=60)
    await viewer.event(lambda it: colors(it) == [BLUE] * 8)


@pytest.mark.parametrize("chip", ["sk6812_rgbw", "ws2805", "ws2913"])
async def test_other_chips_and_folded_layouts_look_the_same_on_a_screen(add_board, connect, chip):
    folded = {"pixels": 12, "group": 2, "mirror": True}
    home = await add_board([strip("Shelf", chip=chip, transition_ms=0, **folded)])
    viewer = await connect()
    await viewer.result("subscribe_pixels")
    painting = [RED, (200, 200, 200), (255, 128, 64)]
    await home.call("ws28xx.set_pixels", "light.shelf", colors=painting, brightness=255)
    await viewer.event(lambda it: colors(it) == painting)

    await home.call("light.turn_on", "light.shelf", color_temp_kelvin=2700, effect="off")
    event = await viewer.event(lambda it: len(set(colors(it))) == 1)
    # A black body of 2700 K is about (255, 169, 87) in sRGB.
    assert colors(event)[0] == pytest.approx((255, 169, 87), abs=25)


async def test_a_stream_is_seen_as_its_sender_meant_it(add_board, connect):
    home = await add_board({"ddp": True, "strips": [strip("Shelf", pixels=2)]})
    viewer = await connect()
    await viewer.result("subscribe_pixels")
    # DDP with push, for six bytes. Linear 56 is 128 on a screen.
    packet = bytes([0x41, 0, 0x0B, 1, 0, 0, 0, 0, 0, 6, 255, 56, 0, 0, 0, 255])
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.sendto(packet, (home.board.host, home.board.ddp_port))
    await viewer.event(lambda it: colors(it) == [(255, 128, 0), BLUE])


async def test_a_long_strip_arrives_whole_and_in_its_own_order(add_board, connect):
    layout = {"skip": 3, "reverse": True, "white_balance": [1, 0.8, 0.5], "gamma": 2.8}
    home = await add_board([strip("Shelf", pixels=1003, transition_ms=0, **layout)])
    painting = [(at % 256, at // 256, 200) for at in range(1000)]
    await home.call("ws28xx.set_pixels", "light.shelf", colors=painting, brightness=255)
    viewer = await connect()
    await viewer.result("subscribe_pixels")
    await viewer.event(lambda it: colors(it) == painting)


async def test_viewers_share_one_feed_that_ends_with_the_last(hass, home, connect, reads):
    await home.call("light.turn_on", "light.shelf", effect="Rainbow")
    viewers = [await connect() for _ in range(3)]
    assert reads == []
    events = async_capture_events(hass, MATCH_ALL)
    for viewer in viewers:
        await viewer.result("subscribe_pixels")
    seen = [[(await viewer.event())["colors"] for _ in range(10)] for viewer in viewers]
    assert len(set(seen[0])) == 10
    assert len(reads) < 20, "Three feeds would have taken thirty"
    assert [it for it in events if it.data.get("entity_id", "").startswith("light.")] == []

    for viewer in viewers[:2]:
        await viewer.leave()
    before = len(reads)
    await home.board.until(lambda: len(reads) > before + 2)
    await viewers[2].leave()
    await asyncio.sleep(STILL_INTERVAL_S)
    before = len(reads)
    await asyncio.sleep(2 * STILL_INTERVAL_S)
    assert len(reads) == before


async def test_the_feed_outlasts_a_power_cut(hass, home, connect):
    viewer = await connect()
    await viewer.result("subscribe_pixels")
    await viewer.event()
    await hass.async_add_executor_job(home.board.power_off)
    await home.becomes("light.shelf", "unavailable")
    await hass.async_add_executor_job(home.board.power_on)
    await home.becomes("light.shelf", "off")
    await home.call("light.turn_on", "light.shelf", rgb_color=RED)
    await viewer.event(lambda it: colors(it) == [RED] * 8)


async def test_a_range_is_marked_on_the_strip_and_then_given_back(home, connect):
    viewer = await connect()
    await home.call("light.turn_on", "light.shelf", rgb_color=RED, brightness=255)
    assert await viewer.result("show_range", start=2, length=3) == {"shown": True}
    marked = [False] * 2 + [True] * 3 + [False] * 3
    await home.board.until(lambda: [any(it) for it in home.board.pixels()] == marked)
    await viewer.result("subscribe_pixels")
    await viewer.event(lambda it: [any(color) for color in colors(it)] == marked)
    assert "8" in (await viewer.refusal("show_range", start=6, length=3))["message"]
    await viewer.result("show_range", start=0, length=0)
    await home.shows([RED] * 8)
