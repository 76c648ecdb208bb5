"""Adding a board, discovering it, and mending its key or address."""

import asyncio
import base64
import re
import socket
from ipaddress import ip_address
from pathlib import Path

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.ws28xx import config_flow
from custom_components.ws28xx.voice import sentences
from tests.integration.home import DOMAIN, credentials, suggested_values

MAC = bytes.fromhex("02aabb0000a1")
OTHER_MAC = bytes.fromhex("02aabb0000b2")
OTHER_KEY = base64.b64encode(bytes(range(1, 33))).decode()


async def start(hass, source="user", data=None):
    return await hass.config_entries.flow.async_init(DOMAIN, context={"source": source}, data=data)


async def submit(hass, result, data):
    result = await hass.config_entries.flow.async_configure(result["flow_id"], data)
    await hass.async_block_till_done()
    return result


def lease(ip="127.0.0.1", hostname="ws28xx-0000a1"):
    return DhcpServiceInfo(ip=ip, hostname=hostname, macaddress=MAC.hex())


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield unused.getsockname()[1]


async def test_each_mistake_is_named_and_can_be_mended(hass, start_board, closed_port):
    board = await start_board(mac=MAC)
    result = await start(hass)
    for mistake, errors in (
        ({"api_key": board.key[:-4]}, {"api_key": "malformed_key"}),
        ({"api_key": "schlüssel"}, {"api_key": "malformed_key"}),
        ({"api_key": OTHER_KEY}, {"api_key": "wrong_key"}),
        ({"api_key": ""}, {"api_key": "key_needed"}),
        ({"port": closed_port}, {"base": "cannot_connect"}),
        ({"host": " "}, {"host": "bad_host"}),
        ({"host": "http://127.0.0.1/"}, {"host": "bad_host"}),
    ):
        result = await submit(hass, result, credentials(board) | mistake)
        assert result["errors"] == errors
        assert suggested_values(result) == credentials(board) | mistake

    pasted = credentials(board) | {"host": " 127.0.0.1 ", "api_key": f"{board.key}\n"}
    result = await submit(hass, result, pasted)
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert result["title"] == "Test board"
    assert result["data"] == credentials(board)
    assert result["result"].unique_id == "02:aa:bb:00:00:a1"
    assert "next_flow" not in result

    again = await start(hass, data=credentials(board))
    assert again["reason"] == "already_configured"


@pytest.mark.parametrize(
    "answer",
    [
        pytest.param(b"HTTP/1.1 400 Bad Request\r\n\r\n", id="web server"),
        pytest.param(b"\x00\x00\x05", id="plaintext ESPHome"),
        pytest.param(
            b"\x01\x00\x13\x01plug\x00aabbccddeeff\x00\x01\x00\x16\x01Handshake MAC failure",
            id="ESPHome with another key",
        ),
    ],
)
async def test_a_device_that_is_not_ours(hass, answer):
    async def serve(reader, writer):
        await reader.read(3)
        writer.write(answer)
        await reader.read()
        writer.close()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as server:
        port = server.sockets[0].getsockname()[1]
        result = await start(hass, data={"host": "127.0.0.1", "port": port, "api_key": OTHER_KEY})
    assert result["errors"] == {"base": "not_ws28xx"}


async def test_a_device_with_the_key_but_another_project(hass, start_board, monkeypatch):
    board = await start_board()
    monkeypatch.setattr("custom_components.ws28xx.connection.PROJECT_NAME", "some.other")
    result = await start(hass, data=credentials(board))
    assert result["errors"] == {"base": "not_ws28xx"}


async def test_an_empty_board_leads_to_the_strip_form(hass, start_board):
    board = await start_board([])
    result = await start(hass, data=credentials(board))
    kind, flow_id = result["next_flow"]
    assert kind == "options_flow"
    assert hass.config_entries.options.async_get(flow_id)["step_id"] == "add_strip"


async def test_a_discovered_board_needs_only_its_key(hass, start_board, monkeypatch):
    board = await start_board(mac=MAC)
    monkeypatch.setattr(config_flow, "DEFAULT_PORT", board.port)
    result = await start(hass, "dhcp", lease())
    assert list(result["data_schema"].schema) == ["api_key"]
    assert (await start(hass, "dhcp", lease()))["reason"] == "already_in_progress"

    result = await submit(hass, result, {"api_key": OTHER_KEY})
    assert result["errors"] == {"api_key": "wrong_key"}
    result = await submit(hass, result, {"api_key": board.key})
    assert result["data"] == credentials(board)


async def test_discovery_passes_over_other_devices_and_ignored_boards(hass):
    assert (await start(hass, "dhcp", lease(hostname="plug")))["reason"] == "not_ws28xx"
    ignored = MockConfigEntry(domain=DOMAIN, unique_id=MAC.hex(":"), source="ignore")
    ignored.add_to_hass(hass)
    assert (await start(hass, "dhcp", lease()))["reason"] == "already_configured"
    assert ignored.data == {}


async def test_an_entry_that_is_not_loaded_takes_an_address_only_where_its_key_works(
    hass, start_board
):
    board = await start_board(mac=MAC)
    for key, host in ((OTHER_KEY, "old-name"), (board.key, board.host)):
        data = {"host": "old-name", "port": board.port, "api_key": key}
        entry = MockConfigEntry(domain=DOMAIN, unique_id=MAC.hex(":"), data=data)
        entry.add_to_hass(hass)
        assert (await start(hass, "dhcp", lease()))["reason"] == "already_configured"
        assert entry.data == data | {"host": host}
        await hass.config_entries.async_remove(entry.entry_id)


async def test_a_loaded_board_follows_discovery_once_it_is_lost(hass, add_board):
    home = await add_board(mac=MAC)
    # A label this long cannot be encoded, so no name server is asked.
    lost = dict(home.entry.data) | {"host": "x" * 64 + ".invalid"}
    hass.config_entries.async_update_entry(home.entry, data=lost)
    await start(hass, "dhcp", lease())
    assert home.entry.data == lost

    await hass.async_add_executor_job(home.board.power_cut)
    await home.board.until(lambda: home.entry.data == credentials(home.board))
    await home.becomes("light.strip", "off")


async def test_a_new_key_is_asked_for(hass, add_board):
    home = await add_board(mac=MAC)
    hass.config_entries.async_update_entry(
        home.entry, data={**home.entry.data, "api_key": OTHER_KEY}
    )
    await home.reload()
    await hass.async_block_till_done()
    assert home.state("light.strip") == "unavailable"
    (flow,) = hass.config_entries.flow.async_progress()
    assert flow["step_id"] == "reauth_confirm"

    result = await submit(hass, flow, {"api_key": OTHER_KEY})
    assert result["errors"] == {"api_key": "wrong_key"}
    result = await submit(hass, result, {"api_key": home.board.key})
    assert result["reason"] == "reauth_successful"
    await home.becomes("light.strip", "off")


async def test_reconfiguring_accepts_only_the_same_board(hass, add_board, start_board):
    home = await add_board(mac=MAC)
    stranger = await start_board(mac=OTHER_MAC)
    moved = await start_board(mac=MAC)

    result = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "reconfigure", "entry_id": home.entry.entry_id}
    )
    assert "api_key" not in suggested_values(result)
    result = await submit(hass, result, {"host": stranger.host, "port": stranger.port})
    assert result["errors"] == {"base": "wrong_board"}
    result = await submit(hass, result, {"host": moved.host, "port": moved.port, "api_key": ""})
    assert result["reason"] == "reconfigure_successful"
    assert home.entry.data == credentials(moved)


async def test_a_board_that_was_never_reached_is_retried_or_asks_for_its_key(
    hass, start_board, closed_port
):
    board = await start_board(mac=MAC)
    for mistake, state in (
        ({"port": closed_port}, ConfigEntryState.SETUP_RETRY),
        ({"api_key": OTHER_KEY}, ConfigEntryState.SETUP_ERROR),
    ):
        entry = MockConfigEntry(
            domain=DOMAIN, unique_id=MAC.hex(":"), data=credentials(board) | mistake
        )
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
        await hass.async_block_till_done()
        assert entry.state is state
        assert bool(hass.config_entries.flow.async_progress()) == ("api_key" in mistake)
        await hass.config_entries.async_remove(entry.entry_id)


def announcement(port, mac="02aabb0000a1"):
    address = ip_address("127.0.0.1")
    kind = "_ws28xx._tcp.local."
    return ZeroconfServiceInfo(
        address,
        [address],
        port,
        "ws28xx-0000a1.local.",
        kind,
        f"ws28xx-0000a1.{kind}",
        {"mac": mac},
    )


async def test_a_board_that_announces_itself_is_offered_once_at_its_newest_address(
    hass, start_board
):
    board = await start_board(mac=MAC)
    for junk in (None, "", "not a MAC"):
        result = await start(hass, "zeroconf", announcement(board.port, junk))
        assert result["reason"] == "not_ws28xx"
    # A label this long cannot be encoded, so no name server is asked.
    result = await start(hass, "zeroconf", announcement(board.port))
    assert (await start(hass, "dhcp", lease("x" * 64)))["reason"] == "already_in_progress"
    assert (await submit(hass, result, None))["description_placeholders"]["host"] == "x" * 64
    assert (await start(hass, "dhcp", lease()))["reason"] == "already_in_progress"
    assert (await submit(hass, result, {"api_key": board.key}))["data"] == credentials(board)
    again = await start(hass, "zeroconf", announcement(board.port))
    assert again["reason"] == "already_configured"


async def test_a_board_that_was_erased_and_has_moved_asks_for_its_key_there(
    hass, add_board, start_board
):
    home = await add_board(mac=MAC)
    moved = await start_board({"api_key": OTHER_KEY, "strips": []}, mac=MAC)
    home.board.power_off()
    await start(hass, "zeroconf", announcement(moved.port))
    (flow,) = await moved.until(hass.config_entries.flow.async_progress)
    assert home.entry.data == credentials(home.board)
    await submit(hass, flow, {"api_key": OTHER_KEY})
    assert home.entry.data == credentials(moved)


async def test_only_the_first_board_offers_the_sentences(hass, start_board):
    Path(hass.config.path("configuration.yaml")).touch()
    for component in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, component, {})
    result = await start(hass)
    assert suggested_values(result) == {"sentences": True}
    await submit(hass, result, credentials(await start_board()) | {"sentences": True})
    assert await sentences.is_installed(hass)
    await sentences.remove(hass)
    assert "sentences" not in (await start(hass))["data_schema"].schema


async def test_the_key_and_the_rescue_password_are_shown_while_the_board_is_away(hass, closed_port):
    data = {"host": "127.0.0.1", "port": closed_port, "api_key": OTHER_KEY}
    entry = MockConfigEntry(domain=DOMAIN, unique_id=MAC.hex(":"), data=data)
    entry.add_to_hass(hass)
    result = await entry.start_reconfigure_flow(hass)
    assert OTHER_KEY not in str(result)
    result = await submit(hass, result, {"host": "127.0.0.1", "secrets": True})
    shown = result["description_placeholders"]
    assert (shown["key"], shown["network"]) == (OTHER_KEY, "ws28xx-0000a1")
    assert re.fullmatch(r"[0-9a-f]{4}(-[0-9a-f]{4}){3}", shown["password"])
