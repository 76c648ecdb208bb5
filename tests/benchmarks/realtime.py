"""The rows that the simulator measures in real time, with each frame's true time on the wire."""

import asyncio
import itertools
import socket
import struct
import time

from tests.benchmarks.rows import Row
from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard

MEASURE_S = 5
DDP_SENT_A_SECOND = 40
DDP_PACKET_BYTES = 1440


def _rate(frames):
    """Pictures a second. A frame that repeats the one before does not count."""
    new = [after for before, after in itertools.pairwise(frames) if after.data != before.data]
    return (len(new) - 1) * 1e9 / (new[-1].start_ns - new[0].start_ns)


async def _rainbows(board, names):
    """With Rainbow on all strips: the slowest rate, how many of them are sent in the background,
    and the seconds that a second client needs to connect."""
    async with Client(board) as client:
        assert client.entities.keys() >= set(names), board.console
        for name in names:
            await client.call("set_light", light=name, on=True, effect="Rainbow", transition_ms=0)
        await asyncio.sleep(1)
        began_ns = board.frames()[-1].start_ns
        await asyncio.sleep(MEASURE_S)
        rates = [_rate([it for it in board.frames(n) if it.start_ns > began_ns]) for n in names]
        routes = list((await client.call("describe"))["routes"].values())
        started_s = time.monotonic()
        async with Client(board):
            return min(rates), routes.count("pulses"), time.monotonic() - started_s


def _show_rainbows(*strips, **options):
    with SimulatedBoard(strips, **options) as board:
        return asyncio.run(_rainbows(board, [each["name"] for each in strips]))


def _stream():
    """Pictures a second that 1024 chips show of a faster stream. Each must be a whole one."""
    settings = {"ddp": True, "strips": [strip(pixels=1024)]}
    with (
        SimulatedBoard(settings) as board,
        socket.socket(type=socket.SOCK_DGRAM) as sender,
    ):
        started_s = time.monotonic()
        for number in range(MEASURE_S * DDP_SENT_A_SECOND):
            time.sleep(max(0, started_s + number / DDP_SENT_A_SECOND - time.monotonic()))
            picture = bytes([number + 1, 0, 99]) * 1024
            for offset in range(0, len(picture), DDP_PACKET_BYTES):
                data = picture[offset : offset + DDP_PACKET_BYTES]
                flags = 0x40 | (offset + len(data) == len(picture))
                header = struct.pack(">BBBBIH", flags, number % 15 + 1, 0x0B, 1, offset, len(data))
                sender.sendto(header + data, (board.host, board.ddp_port))
        frames = [frame for frame in board.frames() if frame.levels.any()]
    return _rate([frame for frame in frames if (frame.levels == frame.levels[0]).all()])


def measure(details):
    long, _, connect_s = _show_rainbows(strip(pixels=1024))
    deep, _, _ = _show_rainbows(strip(chip="ws2913", pixels=400))
    strips = [strip(f"Strip {pin}", pin, pixels=60) for pin in (16, 17, 18, 19)]
    four, in_background, _ = _show_rainbows(*strips)
    plain, plain_in_background, _ = _show_rainbows(*strips, true_memory=True)
    unit = "frames/s"
    return [
        Row("Rainbow, 1024 pixels", long, unit, at_least=30),
        Row("Rainbow, 400 pixels of WS2913", deep, unit, at_least=30),
        Row("Four strips of 60 pixels, the slowest", four, unit, at_least=60),
        Row("Of those, sent in parallel in the background", in_background, "strips", at_least=4),
        Row(
            "The same four on true memory",
            plain,
            unit,
            at_least=60,
            note=f"{plain_in_background} in the background",
        ),
        Row(f"DDP, 1024 pixels, sent at {DDP_SENT_A_SECOND}", _stream(), unit, at_least=30),
        Row("Time to connect, 1024 pixels", connect_s * 1000, "ms", at_most=5000),
    ]
