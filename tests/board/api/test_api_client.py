"""docs/protocol.md, as real aioesphomeapi sees it on the simulated board."""

import base64
import contextlib
import json
import random

import pytest
from aioesphomeapi import (
    APIClient,
    ColorMode,
    HandshakeAPIError,
    InvalidEncryptionKeyAPIError,
    LightState,
    LogLevel,
    RequiresEncryptionAPIError,
)

from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard

NAN, INFINITY = float("nan"), float("inf")
OTHER_KEY = base64.b64encode(b"k" * 32).decode()
SHELF = strip("Shelf", pixels=4, gamma=1.0, transition_ms=0)


@pytest.fixture(scope="module")
def board():
    with SimulatedBoard([SHELF], bits=32) as board:
        yield board


@pytest.fixture
async def client(board):
    async with Client(board) as client:
        await client.call(
            "set_light", light="Shelf", on=True, brightness=255, rgb=[9, 9, 9], effect="None"
        )
        yield client


async def command(client, **fields):
    client.api.light_command(client.key("Shelf"), **fields)
    await client.settle()
    return client.state("Shelf")


def rgb(state):
    parts = (state.red, state.green, state.blue)
    return tuple(round(part * state.color_brightness * 255) for part in parts)


async def test_device_and_entities(board, client):
    assert client.device.project_name == "ws28xx.board"
    assert client.device.name == "ws28xx-" + board.mac.hex()[6:]
    assert client.device.mac_address == board.mac.hex(":").upper()
    assert client.device.friendly_name == "Test board"
    assert {name: entity.key for name, entity in client.entities.items()} == {
        "Revision": 1,
        "Streaming": 2,
        "Shelf": 8,
        "Shelf speed": 9,
        "Shelf intensity": 10,
        "Shelf palette": 11,
    }
    assert set(client.states) == {1, 2, 8, 9, 10, 11}
    light, described = client.entities["Shelf"], await client.call("describe")
    assert set(light.supported_color_modes) == {ColorMode.RGB, ColorMode.COLOR_TEMPERATURE}
    assert (round(1e6 / light.max_mireds), round(1e6 / light.min_mireds)) == (2000, 6500)
    assert light.effects[0] == "None" and "Candle" in light.effects
    assert client.entities["Shelf palette"].options == described["palettes"]
    assert client.state("Revision").state == described["revision"]
    assert [argument.name for argument in client.actions["set_pixels"].args] == ["request", "data"]
    assert [argument.name for argument in client.actions["status"].args] == ["request"]


@pytest.mark.parametrize("bits", [32, 64])
async def test_a_command_reaches_the_chips_and_every_client(bits):
    with SimulatedBoard([SHELF], bits=bits) as board:
        async with contextlib.AsyncExitStack() as stack:
            clients = [await stack.enter_async_context(Client(board)) for _ in range(4)]
            await command(clients[0], state=True, brightness=1, rgb=(1, 0.2, 0))
            await board.until(lambda: board.pixels() == [(255, 51, 0)] * 4)
            await board.until(lambda: all(rgb(c.state("Shelf")) == (255, 51, 0) for c in clients))
            await command(clients[3], state=False)
            await board.until(lambda: board.pixels() == [(0, 0, 0)] * 4)
            await board.until(lambda: not any(c.state("Shelf").state for c in clients))


async def test_levels_read_back_exactly(client):
    for level in range(1, 256):
        color = (255, level, 255 - level)
        state = await command(client, brightness=level / 255, rgb=[part / 255 for part in color])
        assert (round(state.brightness * 255), rgb(state)) == (level, color)
    for kelvin in (2000, 2001, 2700, 4444, 6499, 6500):
        state = await command(client, color_temperature=1e6 / kelvin)
        assert state.color_mode == ColorMode.COLOR_TEMPERATURE
        assert round(1e6 / state.color_temperature) == kelvin


async def test_color_brightness_scales_the_color(client):
    assert rgb(await command(client, rgb=(1, 0.5, 0), color_brightness=200 / 255)) == (200, 100, 0)
    assert rgb(await command(client, color_brightness=0.5)) == (100, 50, 0)


async def test_values_out_of_range_are_clamped(client):
    assert (await command(client, brightness=1e-9)).brightness == pytest.approx(1 / 255, 1e-5)
    assert (await command(client, brightness=INFINITY)).brightness == 1
    assert rgb(await command(client, rgb=(7, -INFINITY, 1e38))) == (255, 0, 255)
    for mireds, kelvin in ((0, 6500), (-5, 6500), (INFINITY, 2000)):
        state = await command(client, color_temperature=mireds)
        assert round(1e6 / state.color_temperature) == kelvin
    assert not (await command(client, brightness=-1)).state
    client.api.number_command(client.key("Shelf speed"), 1e9)
    client.api.number_command(client.key("Shelf intensity"), -3)
    await client.settle()
    assert (client.state("Shelf speed").state, client.state("Shelf intensity").state) == (100, 0)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"brightness": NAN}, b"not a number"),
        ({"rgb": (0, NAN, 0)}, b"not a number"),
        ({"color_temperature": NAN}, b"not a number"),
        ({"effect": "Nonesuch"}, b"Nonesuch"),
    ],
)
async def test_a_refused_command_changes_nothing_and_is_logged(client, fields, reason):
    lines = []
    client.api.subscribe_logs(lambda line: lines.append(line.message), LogLevel.LOG_LEVEL_WARN)
    await client.settle()
    before = client.state("Shelf")
    after = await command(client, state=False, **fields)
    assert after == before and after is not before
    await client.until(lambda: lines and reason in lines[-1])


async def test_details_go_only_to_a_client_that_has_called_describe(board):
    async with Client(board) as client:
        keys = []
        client.api.subscribe_states(lambda state: keys.append(state.key))
        details = client.key("Shelf") + 4
        await client.call("progress", light="Shelf", percent=50)
        assert details not in keys
        await client.call("describe")
        await client.call("progress", light="Shelf", percent=75)
        assert details in keys


async def test_effect_numbers_and_palette(client):
    palette = client.entities["Shelf palette"].options[2]
    client.api.number_command(client.key("Shelf speed"), 73)
    client.api.number_command(client.key("Shelf intensity"), 12)
    client.api.select_command(client.key("Shelf palette"), palette)
    assert (await command(client, effect="Rainbow")).effect == "Rainbow"
    tuning = [client.state(f"Shelf {part}").state for part in ("speed", "intensity", "palette")]
    assert tuning == [73, 12, palette]

    client.history.clear()
    await command(client, brightness=0.5)
    assert [type(state) for state in client.history] == [LightState]


async def test_states_arrive_before_the_answer(client):
    await client.call("set_light", light="Shelf", brightness=77, speed=5)
    assert round(client.state("Shelf").brightness * 255) == 77
    assert client.state("Shelf speed").state == 5


async def test_an_action_without_a_call_id_runs_and_logs_its_refusal(board, client):
    set_light = client.actions["set_light"]
    await client.api.execute_service(set_light, {"request": '{"light": 1, "rgb": [1, 2, 3]}'})
    await client.api.execute_service(set_light, {"request": '{"light": 4321}'})
    await board.until(lambda: board.pixels() == [(1, 2, 3)] * 4 and "4321" in board.console)
    lines = []
    client.api.subscribe_logs(lambda line: lines.append(line.message), LogLevel.LOG_LEVEL_DEBUG)
    await client.until(lambda: any(b"4321" in line for line in lines))


@pytest.mark.parametrize(
    ("text", "data", "code", "words"),
    [
        ('{"light": 1', "", "invalid", "not valid JSON"),
        ("[1]", "", "invalid", "JSON object"),
        ('{"\\ud83d": 1}', "", "invalid", "not valid JSON"),
        ('{"light": 1}', "AA!A", "invalid", "base64"),
        ('{"light": 1}', "A" * 254 + "==AAAA", "invalid", "base64"),
        ('{"light": 99}', "AAAA", "not_found", "99"),
        ("[" * 5000, "", "too_large", "nested more than 8"),
        ('{"light": %s}' % ("9" * 5000), "", "too_large", "40 digits"),
        ('{"light": 1}', "A" * 25000, "too_large", "limit is 24576"),
        (" " * 65000, "", "too_large", "limit is 24576"),
        ("[" + "[]," * 4000 + "0]", "", "no_memory", "memory"),
    ],
    ids=range(11),
)
async def test_a_refused_action_says_why_and_the_client_stays(client, text, data, code, words):
    success, answer = await client.call_text("set_pixels", text, data)
    assert (success, answer["error"]) == (False, code)
    assert words in answer["message"]
    assert (await command(client, brightness=1)).effect == "None"


async def test_empty_text_is_an_empty_request(client):
    success, answer = await client.call_text("describe", "")
    assert success and answer["protocol"] == 1


async def test_data_that_decodes_to_padding_characters(board, client):
    await client.call("set_pixels", b"===", light="Shelf")
    await board.until(lambda: board.pixels()[0] == (61, 61, 61))


async def test_answers_of_every_length_around_a_piece(client):
    for length in range(140, 160):
        key = "k" * length * 3
        for extra in ("", "k", "kk"):
            _, answer = await client.call_text("set_light", json.dumps({key + extra: 1}))
            assert answer["path"] == [key + extra]


async def test_1024_different_pixels_in_one_action():
    data = random.Random(1).randbytes(3 * 1024)
    with SimulatedBoard([SHELF | {"pixels": 1024}], bits=32) as board:
        async with Client(board) as client, Client(board):
            await client.call("set_pixels", data, light="Shelf", brightness=255)
            expected = list(zip(data[::3], data[1::3], data[2::3], strict=True))
            await board.until(lambda: board.pixels() == expected)
            await client.call("set_pixels", data[::-1], light="Shelf")
            await board.until(lambda: board.pixels() == [rgb[::-1] for rgb in expected[::-1]])


async def test_a_new_revision_keeps_only_clients_that_called_describe():
    name = "Küche 🌈"  # json.dumps sends the emoji as two escapes
    with SimulatedBoard([SHELF], bits=32) as board:
        async with Client(board) as ours, Client(board) as other, Client(board) as editor:
            await ours.call("describe")
            settings = (await editor.call("get_settings"))["settings"]
            settings["strips"].append(strip(name, pin=5))
            answer = await editor.call("set_settings", settings=settings)
            new_key = answer["settings"]["strips"][1]["id"] * 8
            await board.until(lambda: other.stops == editor.stops == [True])
            await ours.settle()
            assert ours.state("Revision").state == answer["revision"]
            assert {new_key, new_key + 1, new_key + 2, new_key + 3} <= set(ours.states)
            assert not ours.stops
        async with Client(board) as client:
            assert client.key(name) == new_key


async def test_a_new_key_ends_every_session_made_with_the_old_one():
    with SimulatedBoard([SHELF], bits=32) as board:
        async with Client(board) as editor, Client(board) as other:
            await other.call("describe")
            await editor.call("describe")
            settings = (await editor.call("get_settings"))["settings"]
            await editor.call("set_settings", settings=settings | {"api_key": OTHER_KEY})
            await board.until(lambda: editor.stops and other.stops)
        with pytest.raises(InvalidEncryptionKeyAPIError):
            await Client(board).__aenter__()
        board.key = OTHER_KEY
        async with Client(board) as client:
            assert "Shelf" in client.entities


async def test_the_largest_board_lists_and_takes_its_own_settings():
    def name(*parts):
        return "-".join(map(str, parts)).ljust(32, "x")

    strips = [
        strip(
            name(number),
            pin,
            pixels=16,
            segments=[
                {"name": name(number, at), "start": at, "length": 1, "reverse": False}
                for at in range(16)
            ],
        )
        for number, pin in enumerate((4, 13, 14, 18, 19, 21, 22, 23))
    ]
    with SimulatedBoard(strips, bits=32, heap_kb=400) as board:
        idle_bytes = board.live_bytes()
        async with Client(board) as client:
            assert len(client.entities) == len(client.states) == 8 * 17 * 4 + 2
            assert board.live_bytes() - idle_bytes < 12_000
            await client.call("describe")
            settings = (await client.call("get_settings"))["settings"]
            assert 12_000 < len(json.dumps(settings)) < 15_000  # as docs/security.md says
            assert (await client.call("set_settings", settings=settings))["settings"] == settings


async def test_wrong_key_and_plaintext_get_the_errors_that_clients_know(board):
    with pytest.raises(InvalidEncryptionKeyAPIError):
        await APIClient(board.host, board.port, None, noise_psk=OTHER_KEY).connect()
    with pytest.raises(RequiresEncryptionAPIError):
        await APIClient(board.host, board.port, None).connect()


async def test_a_board_with_no_key_accepts_no_client():
    with SimulatedBoard([SHELF], bits=32) as board:
        board.power_off()
        for file in board.flash.glob("settings.*"):
            file.unlink()
        board.power_on()
        for key in (board.key, base64.b64encode(bytes(32)).decode()):
            with pytest.raises(HandshakeAPIError, match="no key"):
                await APIClient(board.host, board.port, None, noise_psk=key).connect()
