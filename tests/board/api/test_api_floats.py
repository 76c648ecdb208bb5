"""Levels survive the trip through ESPHome's floats on RV32, which has the ESP32's precision."""

import struct

from aioesphomeapi import LightState, api_pb2

from tests.benchmarks import rv32

ON_BOARD = """
import c3, gc
gc.threshold(-1)
from ws28xx_board.api import commands, states

class Echo:
    "A board with one light, which reports what it was last told."
    id = 1

    def light(self, id):
        return self

    def command(self, request):
        red, green, blue = request.get("rgb", (0, 0, 0))
        rgb = red << 16 | green << 8 | blue
        self.state = True, request["brightness"], rgb, request.get("kelvin", 0), "", 0, 0, ""

    def report(self):
        return self.state

board = Echo()
with open("commands", "rb") as file:
    while size := file.read(1):
        commands.run(board, 32, memoryview(file.read(size[0])))
        print(list(states.light_states(board, False, False))[-1][1].hex())
"""


def read_back(commands):
    payloads = [
        api_pb2.LightCommandRequest(key=8, has_brightness=True, **fields).SerializeToString()
        for fields in commands
    ]
    file = b"".join(struct.pack("B", len(payload)) + payload for payload in payloads)
    lines = rv32.run_unlinked(ON_BOARD, {"commands": file}).split()
    messages = [api_pb2.LightStateResponse.FromString(bytes.fromhex(line)) for line in lines]
    return [LightState.from_pb(message) for message in messages]


def test_every_brightness_and_channel_level_reads_back_exactly():
    levels = range(1, 256)
    # As Home Assistant sends a colour: its brightest part is 1, and the rest is colour brightness.
    color = {"has_rgb": True, "has_color_brightness": True, "red": 1}
    states = read_back(
        color | {"brightness": n / 255, "color_brightness": n / 255, "green": n // 2 / n}
        for n in levels
    )
    assert [
        [round(part * 255) for part in (state.brightness, state.red, state.green, state.blue)]
        for state in states
    ] == [[n, n, n // 2, 0] for n in levels]


def test_every_kelvin_reads_back_exactly():
    kelvins = range(2000, 6501)
    states = read_back(
        {"brightness": 1, "has_color_temperature": True, "color_temperature": 1e6 / kelvin}
        for kelvin in kelvins
    )
    assert [round(1e6 / state.color_temperature) for state in states] == list(kelvins)
