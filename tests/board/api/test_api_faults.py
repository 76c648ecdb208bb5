"""Clients that misbehave, against 32-bit MicroPython with a board's heap.

WS28XX_SOAK=1 gives the long runs their full length.
"""

import contextlib
import itertools
import json
import os
import random
import socket
import struct

import pytest
from aioesphomeapi import api_pb2 as pb

from tests.board.api.clients import TYPES, RawClient, call_request, color_command, frame
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard

SOAK = bool(os.environ.get("WS28XX_SOAK"))
PASSWORD = "correct horse battery"
SHELF, DESK = 8, 16  # entity keys
SETTINGS = {
    "wifi": {"ssid": "Home", "password": PASSWORD},
    "strips": [
        strip("Shelf", 4, pixels=6, gamma=1.0, transition_ms=0),
        strip("Desk", 5, pixels=3, gamma=1.0, transition_ms=0),
    ],
}
FLAT_BYTES = 1024  # What the conservative collector may happen to keep.
colors = ((255, number % 256, number // 256) for number in itertools.count(1))


@pytest.fixture
def board():
    with SimulatedBoard(SETTINGS, bits=32) as board:
        yield board
        assert board.boots == 1
        assert "Traceback" not in board.console and "failed with" not in board.console


@pytest.fixture
def stack():
    with contextlib.ExitStack() as stack:
        yield stack


def assert_obeys(board, client):
    color = next(colors)
    client.send(color_command(SHELF, *color))
    client.ping()
    board.wait_for(lambda: board.pixels("Shelf") == [color] * 6)


def assert_serves(board):
    with RawClient(board) as client:
        assert_obeys(board, client.log_in())


def settled_bytes(board):
    """The heap once the code for connecting has been unloaded."""
    board.eval("from ws28xx_board.api import greeting\nfrom ws28xx_board.system import loader")
    board.wait_for(lambda: board.eval("bool(greeting._spare_pair and not loader._recent)"))
    return board.live_bytes()


def hurry_time_outs(board):
    """Make the server's seconds last 20 ms."""
    board.eval(
        "import asyncio\n"
        "asyncio.sleep_ms = lambda ms, sleep=asyncio.sleep_ms: sleep(20 if ms == 1000 else ms)"
    )


def shelf_state(board):
    with RawClient(board) as client:
        client.log_in().send(pb.SubscribeStatesRequest())
        return next(state for state in client.ping() if state.key == SHELF)


def test_strangers_learn_only_the_name_and_the_mac(board):
    mac = board.mac.hex().encode()
    hello = frame(b"\x01ws28xx-" + mac[6:] + b"\0" + mac + b"\0")
    with RawClient(board, key=b"k" * 32) as client:
        client.socket.sendall(client.greeting)
        assert client.read_to_end() == hello + frame(b"\x01Handshake MAC failure")
    with RawClient(board) as client:
        command = color_command(SHELF, 1, 2, 3).SerializeToString()
        client.socket.sendall(bytes([0, len(command), 32]) + command)
        assert client.read_to_end() == frame(b"\x01Bad indicator byte")
    with RawClient(board) as client:
        client.socket.sendall(b"\x01\xff\xff")
        assert client.read_to_end() == frame(b"\x01Bad handshake packet len")
    assert not shelf_state(board).state


def test_no_answer_or_log_line_holds_a_secret():
    with SimulatedBoard(SETTINGS) as board, RawClient(board) as client:
        keys = client.log_in().action_keys()
        client.send(pb.SubscribeLogsRequest(level=7), pb.DeviceInfoRequest())
        for name in ("describe", "get_settings", "status", "get_hardware"):
            client.send(call_request(keys[name], ""))
        refused = SETTINGS | {"api_key": board.key + "!"}
        client.send(call_request(keys["set_settings"], json.dumps({"settings": refused})))
        messages = client.ping()
    answers = [each.success for each in messages if isinstance(each, pb.ExecuteServiceResponse)]
    assert answers == [True, True, True, True, False]
    everything = b"".join(each.SerializeToString() for each in messages) + board.console.encode()
    assert PASSWORD.encode() not in everything and board.key[:20].encode() not in everything


def test_an_altered_or_cut_off_frame_changes_nothing(board):
    with RawClient(board) as client:
        size = len(client.log_in().seal(color_command(SHELF, 1, 2, 3)))
    for at in range(0, size, 1 if SOAK else 3):
        for cut in (False, True):
            with RawClient(board) as client:
                data = bytearray(client.log_in().seal(color_command(SHELF, 1, 2, 3)))
                if cut:
                    del data[at:]
                else:
                    data[at] ^= 1 << at % 8
                client.socket.sendall(data)
                with contextlib.suppress(OSError):  # The board may have reset it already.
                    client.socket.shutdown(socket.SHUT_WR)
                assert client.read_to_end() == b""
    assert not shelf_state(board).state


def test_replays_change_nothing(board):
    with RawClient(board) as client:
        recorded = client.shake_hands().seal(color_command(SHELF, 1, 2, 3))
        client.socket.sendall(recorded)
        client.send(pb.LightCommandRequest(key=SHELF, has_state=True, state=False))
        client.ping()
        client.socket.sendall(recorded)
        assert client.read_to_end() == b""
    with RawClient(board) as replayer:
        replayer.socket.sendall(client.greeting + recorded)
        replayer.read_to_end()
    state = shelf_state(board)
    assert not state.state and round(state.blue * 255) == 3


def test_the_next_key_pair_is_made_ahead_and_never_used_twice(board):
    board.eval("from ws28xx_board.api import greeting")
    spare, public_keys = None, set()
    for _ in range(4):
        with RawClient(board) as client:
            client.socket.sendall(client.greeting)
            client.read_frame()
            public_key = client.read_frame()[1:33]
        assert spare in (None, public_key.hex())
        public_keys.add(public_key)
        spare = board.wait_for(
            lambda: board.eval("greeting._spare_pair and greeting._spare_pair[1].hex()")
        )
    assert len(public_keys) == 4


def test_a_client_that_sends_one_byte_at_a_time_holds_up_nobody(board):
    with RawClient(board) as quick, RawClient(board) as slow:
        quick.log_in()

        def dribble(data):
            for byte in data:
                slow.socket.sendall(bytes([byte]))
                quick.ping()

        dribble(slow.greeting)
        dribble(slow.finish_handshake().seal(color_command(DESK, 4, 5, 6)))
        board.wait_for(lambda: board.pixels("Desk") == [(4, 5, 6)] * 3)


def test_a_client_that_stops_reading_costs_bounded_memory_and_catches_up(board):
    with RawClient(board, receive_buffer_bytes=1024) as deaf, RawClient(board) as client:
        client.log_in()
        deaf.log_in().send(pb.SubscribeStatesRequest(), pb.SubscribeLogsRequest(level=7))
        # More than the kernel buffers, so that the board's writes block.
        listings = 60
        deaf.send(*[pb.ListEntitiesRequest()] * listings)
        unknown = pb.LightCommandRequest(key=SHELF, has_effect=True, effect="x" * 60)

        def load():
            for _ in range(100):
                client.send(color_command(SHELF, *next(colors)), unknown)
            assert_obeys(board, client)
            return settled_bytes(board)

        load()
        before = load()
        assert load() - before < FLAT_BYTES
        client.send(color_command(SHELF, 7, 8, 9))
        client.ping()
        messages = deaf.ping()
        deaf.send(call_request(999))  # Its answer comes after any states that are due.
        messages += deaf.receive_until(pb.ExecuteServiceResponse)
    assert sum(isinstance(each, pb.ListEntitiesDoneResponse) for each in messages) == listings
    states = [e for e in messages if isinstance(e, pb.LightStateResponse) and e.key == SHELF]
    assert round(states[-1].red * 255) == 7
    assert len(states) < 300, "the board never had to wait for this client"


def test_long_messages_that_never_end_share_one_allowance(board, stack):
    client = stack.enter_context(RawClient(board)).log_in()
    key = client.action_keys()["set_light"]
    hogs = [stack.enter_context(RawClient(board)).log_in() for _ in range(3)]
    before = settled_bytes(board)
    frames = [hog.seal(call_request(key, '{"light": 1}'.ljust(13_000))) for hog in hogs]
    for hog, data in zip(hogs, frames, strict=True):
        hog.socket.sendall(data[:-1])
    assert_obeys(board, client)
    assert board.live_bytes() - before < 13_000 + 3 * 2048
    errors = []
    for hog, data in zip(hogs, frames, strict=True):
        hog.socket.sendall(data[-1:])
        errors.append(json.loads(hog.receive().response_data).get("error"))
    assert errors.count("no_memory") >= 2 and set(errors) <= {"no_memory", None}


def test_strangers_in_every_slot_neither_evict_a_client_nor_keep_one_out(board, stack):
    clients = [stack.enter_context(RawClient(board)).log_in() for _ in range(3)]
    before = settled_bytes(board)
    recorded = clients[0].greeting
    for number in range(30):
        stranger = stack.enter_context(RawClient(board))
        stranger.socket.sendall((b"", recorded[:20], recorded)[number % 3])
        clients[0].ping()
    clients.append(stack.enter_context(RawClient(board)).log_in())
    assert board.live_bytes() - before < 12_000
    for client in clients:
        assert_obeys(board, client)


def test_a_fifth_client_replaces_the_one_that_was_silent_longest(board, stack):
    clients = [stack.enter_context(RawClient(board)).log_in() for _ in range(4)]
    vanished = clients.pop(2)
    board.eval("from ws28xx_board.system import supervisor")
    seconds = "supervisor.uptime_s"
    start = board.eval(seconds)
    board.wait_for(lambda: board.eval(seconds) > start + 2)
    for client in clients:
        client.ping()
    clients.append(stack.enter_context(RawClient(board)).log_in())
    assert vanished.read_to_end() == b""
    for client in clients:
        assert_obeys(board, client)


def test_silent_connections_time_out_but_a_client_that_answers_pings_stays(board, stack):
    assert_serves(board)
    before = settled_bytes(board)
    alive, vanished, halfway, mute = (stack.enter_context(RawClient(board)) for _ in range(4))
    alive.log_in()
    vanished.log_in()
    halfway.socket.sendall(halfway.greeting[:30])
    hurry_time_outs(board)
    for _ in range(3):
        assert isinstance(alive.receive(), pb.PingRequest)
        alive.send(pb.PingResponse())
    assert_obeys(board, alive)
    assert isinstance(vanished.receive(), pb.PingRequest)
    assert vanished.read_to_end() == mute.read_to_end() == b""
    halfway.read_to_end()
    alive.read_to_end()
    assert settled_bytes(board) - before < FLAT_BYTES


def test_a_client_that_is_asked_to_disconnect_cannot_stay(board):
    with RawClient(board) as client:
        keys = client.log_in().action_keys()
        assert_obeys(board, client)
        client.send(call_request(keys["save_look"], '{"light": 1, "name": "Mine"}'))
        assert client.receive().success
        assert isinstance(client.receive(), pb.DisconnectRequest)
        hurry_time_outs(board)
        with pytest.raises(ConnectionError):
            for _ in range(100_000):
                client.ping()


def test_an_idle_client_costs_little_and_allocates_nothing(board, stack):
    board.rig.tolerated = ("heap",)  # This test itself measures it during frames.

    def join():
        client = stack.enter_context(RawClient(board)).log_in()
        client.action_keys()
        client.send(pb.SubscribeStatesRequest())
        client.ping()

    join()
    one = settled_bytes(board)
    for _ in range(3):
        join()
    assert (settled_bytes(board) - one) / 3 <= 1536
    board.eval(
        "import asyncio, gc\n"
        "async def watch():\n"
        "    while True:  # Some spans see a job of every few seconds.\n"
        "        start = gc.mem_alloc()\n"
        "        await asyncio.sleep_ms(1100)\n"
        "        print('grown by', gc.mem_alloc() - start, 'bytes')\n"
        "asyncio.create_task(watch())"
    )
    board.wait_for(lambda: "grown by 0 bytes" in board.console)


def mutate(chance, data):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        patch = chance.choice([b"", chance.randbytes(1), b"\xff" * chance.randint(1, 11), b"\0"])
        data[at : at + chance.randint(0, 2)] = patch
    return bytes(data)


def test_fuzzed_handshakes_and_frames(board):
    chance = random.Random(3)
    for round_ in range(3000 if SOAK else 150):
        with RawClient(board) as client, contextlib.suppress(ConnectionError):
            if round_ % 5 == 0:
                client.log_in()
                size = chance.choice([0, 1, 15, 16, 19, 20, 21, 1040, 1041, 30_000])
                client.socket.sendall(frame(chance.randbytes(size)))
            elif round_ % 5 == 1:  # authentic, but with a header that lies or is cut short
                header = struct.pack(">HH", 32, chance.randrange(10, 65536))
                plain = (header + bytes(5))[: chance.randrange(10)]
                client.socket.sendall(frame(client.log_in().noise.encrypt(plain)))
            else:
                client.socket.sendall(mutate(chance, client.greeting) + chance.randbytes(600))
                with contextlib.suppress(OSError):
                    client.socket.shutdown(socket.SHUT_WR)
            client.read_to_end()
    assert not shelf_state(board).state
    assert_serves(board)


def test_fuzzed_protobuf_and_json(board, stack):
    chance = random.Random(4)
    client = stack.enter_context(RawClient(board)).log_in()
    keys = client.action_keys()
    request = '{"light": 1, "ranges": [{"start": 1, "rgb": [1, 2, 3]}], "\\u00e4\\ud83c\\udf08": 1}'
    samples = [
        color_command(SHELF, 1, 2, 3),
        pb.LightCommandRequest(key=DESK, has_effect=True, effect="Fire", has_flash_length=True),
        pb.LightCommandRequest(key=DESK, has_color_temperature=True, color_temperature=300),
        pb.NumberCommandRequest(key=SHELF + 1, state=4),
        pb.SelectCommandRequest(key=SHELF + 3, state="Default"),
        pb.SubscribeLogsRequest(level=3),
        call_request(keys["set_light"], '{"light": 2, "effect": "Größe 🌈", "speed": 1e1}'),
        call_request(keys["set_pixels"], request, "AQID"),
    ]
    survived = dropped = 0
    for _ in range(20_000 if SOAK else 500):
        sample = chance.choice(samples)
        payload = sample.SerializeToString()
        if isinstance(sample, pb.ExecuteServiceRequest) and chance.random() < 0.7:
            for _ in range(chance.randint(1, 2)):  # The lengths stay right, to reach the JSON.
                at = chance.randrange(9, len(payload) - 4)
                byte = chance.choice([*b'"\\[]{}:,-e.9ud', chance.randrange(256)])
                payload = payload[:at] + bytes([byte]) + payload[at + 1 :]
        else:
            payload = mutate(chance, payload)
        kind = TYPES[type(sample)] if chance.random() < 0.9 else chance.randrange(12, 200)
        try:
            client.socket.sendall(client.seal_bytes(kind, payload))
            for message in client.ping():
                if isinstance(message, pb.ExecuteServiceResponse):
                    assert json.loads(message.response_data.decode()).get("error") != "internal"
            survived += 1
        except ConnectionError:
            client.socket.close()
            client = stack.enter_context(RawClient(board)).log_in()
            dropped += 1
    assert min(survived, dropped) > 100
    causes = {line for line in board.console.splitlines() if line.startswith("Dropped")}
    assert causes <= {"Dropped a client: malformed message", "Dropped a client: too many fields"}
    client.send(pb.LightCommandRequest(key=SHELF, has_effect=True, effect="None"))
    assert_obeys(board, client)


class Model:
    """What commands mean for one strip with gamma 1.0."""

    def __init__(self, key, length):
        self.key, self.length = key, length
        self.on, self.brightness, self.picture = False, 255, [(255, 255, 255)] * length

    def matches(self, shown):
        scale = self.on * self.brightness / 255
        pairs = zip(itertools.chain(*shown), itertools.chain(*self.picture), strict=True)
        # A dim channel may be raised to 1, so that the colour keeps its hue.
        return all(abs(level - part * scale) <= (part * scale > 0) for level, part in pairs)

    def step(self, chance, keys):
        """Change at random, and give the messages that do the same to the board."""
        color = tuple(chance.randbytes(3))
        light = {"light": self.key // 8}
        match chance.randrange(8):
            case 0:
                self.on = chance.random() < 0.7
                return [pb.LightCommandRequest(key=self.key, has_state=True, state=self.on)]
            case 1:
                self.brightness = chance.randint(1, 255)
                level = self.brightness / 255
                return [pb.LightCommandRequest(key=self.key, has_brightness=True, brightness=level)]
            case 2:
                self.on, self.brightness, self.picture = True, 255, [color] * self.length
                return [color_command(self.key, *color)]
            case 3:  # an effect, and then a colour in its place
                self.picture = [color] * self.length
                effect = chance.choice(["Rainbow", "Fire", "Comet", "Candle"])
                solid = light | {"effect": "None", "rgb": color, "transition_ms": 30}
                return [
                    pb.LightCommandRequest(key=self.key, has_effect=True, effect=effect),
                    call_request(keys["set_light"], json.dumps(solid)),
                ]
            case 4:
                self.on = True
                self.picture = [tuple(chance.randbytes(3)) for _ in range(self.length)]
                ranges = [{"start": at, "rgb": rgb} for at, rgb in enumerate(self.picture)]
                return [call_request(keys["set_pixels"], json.dumps(light | {"ranges": ranges}))]
            case 5:
                return [pb.NumberCommandRequest(key=self.key + 1, state=chance.randint(0, 100))]
            case 6:
                wrong = light | {"on": not self.on, "brightness": 999}
                return [call_request(keys["set_light"], json.dumps(wrong))]
            case _:
                return [call_request(keys[chance.choice(["status", "describe"])], "")]


def test_mixed_commands_and_reconnects_keep_the_heap_flat_and_the_pixels_right(board):
    chance = random.Random(5)
    models = {"Shelf": Model(SHELF, 6), "Desk": Model(DESK, 3)}
    reconnects = 200 if SOAK else 30
    heap = []
    for number in range(reconnects):
        with RawClient(board) as client:
            keys = client.log_in().action_keys()
            client.send(pb.SubscribeStatesRequest())
            for _ in range(50):
                client.send(*chance.choice(list(models.values())).step(chance, keys))
            for message in client.ping():
                if isinstance(message, pb.ExecuteServiceResponse) and not message.success:
                    assert "999" in message.error_message
            board.wait_for(lambda: all(models[name].matches(board.pixels(name)) for name in models))
            if number in (reconnects // 3, reconnects - 1):
                client.send(color_command(SHELF, 1, 2, 3), color_command(DESK, 1, 2, 3))
                for model in models.values():
                    model.on, model.brightness = True, 255
                    model.picture = [(1, 2, 3)] * model.length
                client.ping()
                heap.append(settled_bytes(board))
            if number % 3 == 1:
                client.send(pb.DisconnectRequest())
            elif number % 3 == 2:  # Close with a reset.
                client.socket.setsockopt(
                    socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)
                )
    print("Live heap after a third, and at the end:", heap)
    assert heap[1] - heap[0] < FLAT_BYTES
