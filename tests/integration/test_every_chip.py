"""From `light.turn_on` to the pulses that each chip decodes, on both RMT routes."""

import pytest
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from tests.support.board_base import strip
from ws28xx_board.hardware.chips import CHIPS

# From the datasheets: model, and one pixel of red 0x12, green 0x80, blue 0xFF on the wire.
ON_THE_WIRE = {
    "ws2812b": ("WS2812B", "80 12 ff"),
    "ws2813a": ("WS2813A", "80 12 ff"),
    "ws2813b": ("WS2813B", "80 12 ff"),
    "ws2813c": ("WS2813C", "80 12 ff"),
    "ws2813d": ("WS2813D", "80 12 ff"),
    "ws2815": ("WS2815", "80 12 ff"),
    "ws2815_mini": ("WS2815-MINI", "12 80 ff"),
    "ws2913": ("WS2913", "1212 8080 ffff"),
    "ws2913_8bit": ("WS2913 (8-bit)", "12 80 ff"),
    "ws2811": ("WS2811", "12 80 ff"),
    "sk6812": ("SK6812", "80 12 ff"),
    # The white die takes over the 0x12 that the three colours share.
    "sk6812_rgbw": ("SK6812 RGBW", "6e 00 ed 12"),
    "ws2814": ("WS2814", "12 00 6e ed"),
    "ws2805": ("WS2805", "00 6e ed 00 12"),
    "ws2816": ("WS2816", "8080 1212 ffff"),
}
# Three gains of 31 and a check bit of 1.
FULL_GAIN_WORD = b"\xff\xff"
PIXELS = 5


def test_no_chip_is_left_out():
    assert ON_THE_WIRE.keys() == CHIPS.keys()


@pytest.mark.parametrize("chip", ON_THE_WIRE)
async def test_a_colour_reaches_the_chips_on_both_routes(hass, add_board, chip):
    model, pixel = ON_THE_WIRE[chip]
    gain_word = FULL_GAIN_WORD if chip == "ws2913" else b""
    lit = gain_word + bytes.fromhex(pixel) * PIXELS
    dark = gain_word + bytes(len(lit) - len(gain_word))
    routes = {"pulses": 4, "bitstream": 13}
    home = await add_board(
        [strip(route, pin, chip, PIXELS, route=route, gamma=1) for route, pin in routes.items()],
        bits=32,
    )
    board = home.board
    assert list((await home.ask_board("describe"))["routes"].values()).count("pulses") == 1

    for route in routes:
        light = f"light.{route}"

        def last_frame(route=route):
            return bytes(board.frames(route)[-1].data)

        device = dr.async_get(hass).async_get(er.async_get(hass).async_get(light).device_id)
        assert device.model == model
        await home.call("light.turn_on", light, rgb_color=(0x12, 0x80, 0xFF), brightness=255)
        await board.until(lambda: last_frame() == lit)
        await home.call("light.turn_off", light)
        await board.until(lambda: last_frame() == dark)

    assert board.violations == []
