"""The card's side of Home Assistant's WebSocket API."""

import asyncio

import pytest
from homeassistant.auth.models import Group
from pytest_homeassistant_custom_component.common import CLIENT_ID, MockUser

from tests.support.board_base import strip
from tests.support.simulated_board import TIMEOUT_S

HALVES = [{"name": "Left", "start": 0, "length": 4}, {"name": "Right", "start": 4, "length": 4}]


class Viewer:
    """One browser's connection."""

    def __init__(self, socket):
        self._socket = socket
        self._events = []

    async def ask(self, command, entity_id="light.shelf", **fields):
        """Send one of the integration's commands, and give the whole answer."""
        message = {"type": f"ws28xx/{command}", "entity_id": entity_id, **fields}
        await self._socket.send_json_auto_id(message)
        while (answer := await self._socket.receive_json())["type"] == "event":
            self._events.append(answer["event"])
        return answer

    async def result(self, command, entity_id="light.shelf", **fields):
        answer = await self.ask(command, entity_id, **fields)
        assert answer["success"], answer
        return answer["result"]

    async def refusal(self, command, entity_id="light.shelf", **fields):
        answer = await self.ask(command, entity_id, **fields)
        assert not answer["success"], answer
        return answer["error"]

    async def event(self, fits=lambda event: True):
        """The next event that fits."""
        async with asyncio.timeout(TIMEOUT_S):
            while True:
                if not self._events:
                    self._events.append((await self._socket.receive_json())["event"])
                if fits(event := self._events.pop(0)):
                    return event

    async def leave(self):
        await self._socket.close()


@pytest.fixture
async def home(add_board):
    return await add_board([strip("Shelf", transition_ms=0, segments=HALVES)])


@pytest.fixture
def connect(hass, hass_ws_client):
    """`await connect()` gives an administrator. With permissions by entity, it gives a guest."""

    async def connect(permissions=None):
        if permissions is None:
            return Viewer(await hass_ws_client(hass))
        group = Group(name="Guests", policy={"entities": {"entity_ids": permissions}})
        user = MockUser(groups=[group]).add_to_hass(hass)
        token = await hass.auth.async_create_refresh_token(user, CLIENT_ID)
        return Viewer(await hass_ws_client(hass, hass.auth.async_create_access_token(token)))

    return connect
