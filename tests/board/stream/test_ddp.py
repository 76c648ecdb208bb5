"""DDP as real senders make it, sent over loopback to the board's own socket."""

import itertools
import random
import socket
import struct

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import SteppedBoard

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
STRIPS = [strip("A", 4, pixels=3), strip("B", 13, pixels=3, skip=1, reverse=True)]


def packet(pixels=(), offset=0, flags=0x41, kind=0x0B, sequence=0, destination=1):
    data = pixels if isinstance(pixels, bytes) else bytes(itertools.chain(*pixels))
    header = struct.pack(">BBBBIH", flags, sequence, kind, destination, offset, len(data))
    return header + (bytes(4) if flags & 0x10 else b"") + data


class StreamingBoard(SteppedBoard):
    def __init__(self, strips=STRIPS, ddp=True, **options):
        super().__init__({"ddp": ddp, "strips": strips}, bits=32, **options)

    def __enter__(self):
        super().__enter__()
        self.eval("board.start_network()")
        self.advance(10)
        return self

    def send(self, *packets, then_ms=50):
        """Loopback delivers before `sendto` returns, so the next tick finds them all."""
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            for each in packets:
                sender.sendto(each, ("127.0.0.1", self.simulation.ddp_port))
        return self.advance(then_ms)


FIVE = [(1, 2, 3), (40, 50, 60), (128, 0, 0), (0, 129, 0), (0, 0, 130)]
BYTES = bytes(itertools.chain(*FIVE))


@pytest.mark.parametrize(
    "packets",
    [
        [packet(FIVE)],
        [packet(FIVE, kind=0x00, sequence=9)],
        [packet(FIVE, kind=0x01, destination=255)],
        [packet(FIVE, flags=0x51)],
        [packet(FIVE, flags=0x40)],
        [packet(FIVE, flags=0x40), packet()],
        [packet(BYTES[:7], flags=0x40, sequence=15), packet(BYTES[7:], 7, sequence=1)],
        [packet(BYTES[9:], 9, flags=0x40), packet(BYTES[:9])],
        [packet(FIVE + [RED] * 400)],
        [b"", b"\x41", packet(FIVE)],
    ],
)
def test_a_frame_fills_the_strips_in_order_with_no_gamma_or_brightness(packets):
    with StreamingBoard() as board:
        board.set_light("A", on=True, brightness=10, transition_ms=0)
        for each in packets:
            board.send(each, then_ms=21)
        board.advance(50)
        assert board.pixels("A") == FIVE[:3]
        assert board.pixels("B") == [DARK, FIVE[4], FIVE[3]]
        assert board.eval("board.streaming")


def test_the_buffer_persists_and_only_a_push_shows_it():
    with StreamingBoard() as board:
        board.send(packet([RED] * 3))
        board.send(packet([BLUE], 3, flags=0x40), then_ms=1500)
        assert board.pixels("A") == [RED] * 3
        board.send(packet())
        assert board.pixels("A") == [RED, BLUE, RED]


def test_rgbw_keeps_its_white_or_has_it_mixed_in():
    with StreamingBoard([strip("A", 4, "sk6812_rgbw", 1), strip("B", 13, pixels=1)]) as board:
        board.send(packet([(200, 10, 0, 100)] * 2, kind=0x1B))
        assert (board.pixels("A"), board.pixels("B")) == ([(200, 10, 0, 100)], [(255, 110, 100)])


def test_the_earlier_look_returns_after_two_and_a_half_seconds():
    with StreamingBoard() as board:
        board.set_light("A", on=True, rgb=GREEN)
        reports = board.reports()
        board.changes()
        board.send(packet([RED] * 5), then_ms=2450)
        assert board.pixels("A") == [RED] * 3
        board.advance(350)
        assert (board.pixels("A"), board.pixels("B")) == ([GREEN] * 3, [DARK] * 3)
        assert board.reports() == reports
        assert board.changes() == [None, None]


@pytest.mark.parametrize(
    "end", [lambda it: it.action("end_stream"), lambda it: it.set_light("A", on=False)]
)
def test_an_ended_stream_stays_ended_until_its_sender_pauses(end):
    with StreamingBoard() as board:
        board.send(packet([RED] * 5))
        end(board)
        for _ in range(5):
            board.send(packet([RED] * 5), then_ms=1000)
            assert board.pixels("A") == [DARK] * 3
        board.advance(1600)
        board.send(packet([BLUE] * 5))
        assert board.pixels("A") == [BLUE] * 3


def test_an_alert_shows_over_a_stream():
    with StreamingBoard() as board:
        board.send(packet([BLUE] * 5))
        board.action("alert", light="A", rgb=RED, pattern="solid", duration_ms=500)
        board.send(packet([GREEN] * 5))
        assert board.pixels("A") == [RED] * 3
        board.advance(500)
        assert board.pixels("A") == [GREEN] * 3


def test_the_current_limit_dead_pixels_and_the_relay_still_apply():
    only = strip(pixels=10, max_current_ma=110, dead_pixels=[0], relay={"pin": 13})
    with StreamingBoard([only]) as board:
        board.send(packet([(255, 255, 255)] * 10), then_ms=500)
        assert board.pixels()[0] == DARK
        assert 95 < sum(map(sum, board.pixels())) / 255 * 12 <= 100


def test_streams_are_off_until_the_settings_allow_them():
    with StreamingBoard(ddp=False) as board:
        for ddp, expected in ((False, DARK), (True, RED), (False, DARK)):
            board.action("set_settings", settings={"ddp": ddp, "strips": STRIPS})
            board.send(packet([RED] * 5), then_ms=300)
            assert board.pixels("A") == [expected] * 3


def test_a_burst_shows_its_newest_frame_at_once():
    with StreamingBoard() as board:
        board.send(packet([DARK] * 5))
        frames = board.send(*(packet([(level, 0, 0)] * 5) for level in range(1, 6)), then_ms=10)
        assert [frame.pixels[0] for frame in frames if frame.name == "A"] == [(5, 0, 0)]


@pytest.mark.parametrize(
    "ignored",
    [
        packet(FIVE)[:-1],
        packet(FIVE, flags=0x81),
        packet(FIVE, flags=0x43),
        packet(FIVE, kind=0x23),
        packet(FIVE, destination=250),
        packet(FIVE, offset=2**32 - 3),
        packet(),
    ],
)
def test_what_is_not_pixels_for_us_starts_no_stream(ignored):
    with StreamingBoard() as board:
        board.send(ignored)
        assert not board.eval("board.streaming")


def test_no_offset_or_length_reaches_the_kernel_unchecked():
    chance = random.Random(5)
    with StreamingBoard(history=20) as board:
        board.eval(
            "from ws28xx_board.pixels import pictures\nunpack = pictures.unpack\ncalls = []\n"
            "def checked(pixels, data, at, count, first_byte, channels):\n"
            "    calls.append(0 <= at <= at + count <= len(data)"
            " and 0 <= first_byte <= first_byte + count <= len(pixels) * channels)\n"
            "    unpack(pixels, data, at, count, first_byte, channels)\n"
            "pictures.unpack = checked"
        )
        for _ in range(400):
            packets = []
            for _ in range(4):
                data = chance.randbytes(chance.choice([0, 1, 14, 15, 16, 21, 1440]))
                offset = chance.choice([0, 1, 8, 9, 15, 20, 2**24 - 1, chance.getrandbits(32)])
                each = bytearray(packet(data, offset, kind=chance.choice([0x0B, 0x1B])))
                if chance.random() < 0.5:
                    each[chance.randrange(10)] = chance.randrange(256)
                packets.append(each[: chance.choice([None, None, chance.randrange(30)])])
            board.send(*packets, then_ms=5)
        assert board.eval("[len(calls) > 300, all(calls)]") == [True, True]
        board.advance(3000)
        board.send(packet(FIVE))
        assert board.pixels("A") == FIVE[:3]
