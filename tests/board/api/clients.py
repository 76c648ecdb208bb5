"""Two clients for the simulated board: real aioesphomeapi, and one that can misbehave."""

import asyncio
import base64
import contextlib
import json
import socket
import struct

from aioesphomeapi import APIClient, api_pb2
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO
from noise.connection import NoiseConnection

TIMEOUT_S = 60
TYPES = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}


class Client:
    """aioesphomeapi, with the entities by name and the newest state of each by key."""

    def __init__(self, board):
        self.board = board
        self.api = APIClient(board.host, board.port, None, noise_psk=board.key)
        self.states = {}
        self.history = []
        self.stops = []

    async def __aenter__(self):
        await self.api.connect(on_stop=self._on_stop, login=True)
        self.device, entities, actions = await self.api.device_info_and_list_entities()
        self.entities = {entity.name: entity for entity in entities}
        self.actions = {action.name: action for action in actions}
        self.api.subscribe_states(self._on_state)
        await self.settle()
        return self

    async def __aexit__(self, *_):
        await self.api.disconnect()

    async def _on_stop(self, expected):
        self.stops.append(expected)

    def _on_state(self, state):
        self.states[state.key] = state
        self.history.append(state)

    def key(self, name):
        return self.entities[name].key

    def state(self, name):
        return self.states[self.key(name)]

    async def settle(self):
        """Wait for all that was sent so far, and its states: an answer comes after both."""
        await self.call("end_stream")

    async def call_text(self, action, request, data=""):
        """The answer's success and its JSON."""
        response = await self.api.execute_service(
            self.actions[action],
            {"request": request, "data": data},
            return_response=True,
            timeout=TIMEOUT_S,
        )
        answer = json.loads(response.response_data)
        assert response.error_message == ("" if response.success else answer["message"])
        return response.success, answer

    async def call(self, action, data=b"", **request):
        if isinstance(request.get("light"), str):
            request["light"] = self.key(request["light"]) // 8
        encoded = base64.b64encode(data).decode()
        success, answer = await self.call_text(action, json.dumps(request), encoded)
        assert success, answer
        return answer

    async def until(self, condition):
        async with asyncio.timeout(TIMEOUT_S):
            while not condition():
                await asyncio.sleep(0.005)


def frame(body):
    return struct.pack(">BH", 1, len(body)) + body


class RawClient:
    """A blocking client that leaves each step to the test. Noise comes from `noiseprotocol`."""

    def __init__(self, board, key=None, receive_buffer_bytes=None):
        self.socket = socket.socket()
        self.socket.settimeout(TIMEOUT_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if receive_buffer_bytes:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer_bytes)
        self.socket.connect((board.host, board.port))
        self.noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")
        self.noise.set_as_initiator()
        self.noise.set_psks(key or base64.b64decode(board.key))
        self.noise.set_prologue(b"NoiseAPIInit\0\0")
        self.noise.start_handshake()
        self.greeting = frame(b"") + frame(b"\0" + self.noise.write_message())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def shake_hands(self):
        self.socket.sendall(self.greeting)
        return self.finish_handshake()

    def finish_handshake(self):
        self.read_frame()
        self.noise.read_message(self.read_frame()[1:])
        return self

    def log_in(self):
        self.shake_hands().ping()
        return self

    def _read(self, size):
        data = b""
        while len(data) < size:
            if not (more := self.socket.recv(size - len(data))):
                raise ConnectionResetError("the board closed the connection")
            data += more
        return data

    def read_frame(self):
        marker, size = struct.unpack(">BH", self._read(3))
        assert marker == 1
        return self._read(size)

    def read_to_end(self):
        """All that the board still sends. It must close the connection."""
        data = b""
        with contextlib.suppress(ConnectionResetError):
            while more := self.socket.recv(4096):
                data += more
        return data

    def seal_bytes(self, kind, payload):
        return frame(self.noise.encrypt(struct.pack(">HH", kind, len(payload)) + payload))

    def seal(self, message):
        return self.seal_bytes(TYPES[type(message)], message.SerializeToString())

    def send(self, *messages):
        self.socket.sendall(b"".join(map(self.seal, messages)))

    def receive(self):
        plain = self.noise.decrypt(self.read_frame())
        kind, size = struct.unpack_from(">HH", plain)
        assert size == len(plain) - 4
        return MESSAGE_TYPE_TO_PROTO[kind].FromString(plain[4:])

    def receive_until(self, wanted):
        messages = [self.receive()]
        while not isinstance(messages[-1], wanted):
            messages.append(self.receive())
        return messages

    def ping(self):
        """Give what came before the pong."""
        self.send(api_pb2.PingRequest())
        return self.receive_until(api_pb2.PingResponse)[:-1]

    def action_keys(self):
        self.send(api_pb2.ListEntitiesRequest())
        listed = self.receive_until(api_pb2.ListEntitiesDoneResponse)
        kind = api_pb2.ListEntitiesServicesResponse
        return {each.name: each.key for each in listed if isinstance(each, kind)}


def color_command(key, red, green, blue):
    """On at once, at full brightness."""
    return api_pb2.LightCommandRequest(
        key=key,
        has_state=True,
        state=True,
        has_brightness=True,
        brightness=1,
        has_rgb=True,
        red=red / 255,
        green=green / 255,
        blue=blue / 255,
        has_transition_length=True,
    )


def call_request(key, *texts):
    arguments = [api_pb2.ExecuteServiceArgument(string_=text) for text in texts]
    return api_pb2.ExecuteServiceRequest(key=key, args=arguments, call_id=1, return_response=True)
