"""Real Home Assistant joined to a simulated board. The `add_board` fixture makes one."""

import json
from contextlib import asynccontextmanager

from aioesphomeapi import APIClient
from homeassistant.data_entry_flow import FlowResultType

DOMAIN = "ws28xx"
RED, GREEN, BLUE, WHITE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)

# Runs on the board. It lists every action in `served`, and can spoil some.
WATCH_ACTIONS = """
from ws28xx_board import actions
from ws28xx_board.actions import table
NAMES = dict((entry, name) for name, entry, _ in table.ACTIONS)
served = []
def run(board, entry, request, data, sound_run=actions.run, faults=[1] * {times}):
    name = NAMES[entry]
    served.append(name)
    if faults and ({when}) and faults.pop():
        {fault}
    return sound_run(board, entry, request, data)
actions.run = run
"""


def credentials(board):
    """What a user types into the config flow for this board."""
    return {"host": board.host, "port": board.port, "api_key": board.key}


def suggested_values(result):
    """What a form is filled in with, shaped as the frontend would send it back."""

    def collect(schema):
        values = {}
        for marker, value in schema.schema.items():
            if hasattr(value, "options"):
                values[str(marker)] = collect(value.schema)
            elif marker.description:
                values[str(marker)] = marker.description["suggested_value"]
        return values

    return collect(result["data_schema"])


class Home:
    """Has `hass`, the config `entry` and the `SimulatedBoard` as `board`."""

    def __init__(self, hass, entry, board):
        self.hass = hass
        self.entry = entry
        self.board = board

    async def call(self, action, entity_id=None, /, **data):
        """Run an action such as "light.turn_on", and wait for it to return."""
        if entity_id:
            data["entity_id"] = entity_id
        await self.hass.services.async_call(*action.split("."), data, blocking=True)

    def state(self, entity_id):
        """An entity's state as text, or None if there is no such entity."""
        state = self.hass.states.get(entity_id)
        return state and state.state

    def attributes(self, entity_id):
        return self.hass.states.get(entity_id).attributes

    async def becomes(self, entity_id, state, **timeout):
        await self.board.until(lambda: self.state(entity_id) == state, **timeout)

    async def shows(self, pixels, strip=None):
        """Wait until the chips of a strip show exactly this."""
        expected = list(pixels)
        await self.board.until(lambda: self.board.pixels(strip) == expected)

    async def options(self, *inputs):
        """Open the options and go through them: a text picks from a menu, a dict fills a form."""
        result = await self.hass.config_entries.options.async_init(self.entry.entry_id)
        return await self.answer(result, *inputs)

    async def answer(self, result, *inputs):
        """Go on with an options flow. A form keeps the values that a dict does not name, and
        None empties a field."""
        for entered in inputs:
            if isinstance(entered, str):
                assert result["type"] is FlowResultType.MENU
                data = {"next_step_id": entered}
            else:
                assert result["type"] is FlowResultType.FORM
                data = _merge(suggested_values(result) if result["data_schema"] else {}, entered)
            result = await self.hass.config_entries.options.async_configure(result["flow_id"], data)
        await self.hass.async_block_till_done()
        return result

    async def ask_board(self, action, **request):
        """Run one of the board's actions as a second client would, past the integration."""
        async with self.second_client() as client:
            _, actions = await client.list_entities_services()
            # Without `describe`, the board sends a client away when its settings change.
            for name in ("describe", action):
                response = await client.execute_service(
                    next(each for each in actions if each.name == name),
                    {"request": json.dumps(request if name == action else {}), "data": ""},
                    return_response=True,
                )
        assert response.success, response.error_message
        return json.loads(response.response_data)

    async def eval(self, code):
        return await self.hass.async_add_executor_job(self.board.eval, code)

    async def spoil(self, when, fault="raise MemoryError", times=1000):
        """Have the board run `fault` for an action whose `name`, `request` and `data` fit."""
        await self.eval(WATCH_ACTIONS.format(when=when, fault=fault, times=times))

    async def reload(self):
        await self.hass.config_entries.async_reload(self.entry.entry_id)

    def stored_settings(self):
        """The settings in the board's flash."""
        return json.loads((self.board.flash / "settings.json").read_bytes())

    @asynccontextmanager
    async def second_client(self):
        client = APIClient(self.board.host, self.board.port, None, noise_psk=self.board.key)
        await client.connect()
        try:
            yield client
        finally:
            await client.disconnect(force=True)


def _merge(values, changes):
    merged = dict(values)
    for key, value in changes.items():
        merged[key] = _merge(values.get(key, {}), value) if isinstance(value, dict) else value
    return {key: value for key, value in merged.items() if value is not None}
