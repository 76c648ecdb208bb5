"""Boards that go away, come back, swap addresses or speak another protocol."""

import asyncio
import gc
import logging
import time
from contextlib import suppress

import pytest
from aioesphomeapi import ResolveAPIError, host_resolver
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from custom_components.ws28xx import connection, link
from tests.integration.home import BLUE, DARK, RED, Home, credentials
from tests.support.board_base import strip
from ws28xx_board import VERSION

PROMISED_RETURN_S = 15
NEXT_RELEASE = "import ws28xx_board; ws28xx_board.VERSION += '.1'"


def issues(hass):
    return {issue.translation_key: issue for issue in ir.async_get(hass).issues.values()}


async def test_unavailable_while_away_even_across_a_restart(hass, add_board, caplog):
    caplog.set_level(logging.INFO)
    home = await add_board([strip(segments=[{"name": "Left", "start": 0, "length": 3}])])
    entity_ids = hass.states.async_entity_ids()
    home.board.power_off()
    await home.becomes("light.strip", "unavailable")
    assert {home.state(each) for each in entity_ids} == {"unavailable"}
    assert caplog.text.count("Test board is unavailable") == 1

    await home.reload()
    assert home.entry.state is ConfigEntryState.LOADED
    for entity_id in entity_ids:
        assert home.state(entity_id) == "unavailable"
        assert "restored" not in home.attributes(entity_id)
    assert "Rainbow" in home.attributes("light.strip")["effect_list"]

    await hass.async_add_executor_job(home.board.power_on)
    await home.board.until(lambda: "unavailable" not in map(home.state, entity_ids))
    assert caplog.text.count("Test board is back") == 1
    assert [each for each in caplog.records if each.levelno >= logging.ERROR] == []


async def test_back_within_15_seconds_however_many_attempts_have_failed(
    hass, add_board, monkeypatch, caplog
):
    caplog.set_level(logging.DEBUG, "custom_components.ws28xx")
    home = await add_board()
    with monkeypatch.context() as hurried:
        hurried.setattr(link, "RETRY_S", 0)
        home.board.power_off()
        await home.board.until(lambda: caplog.text.count("No session with") > 200)
    assert caplog.text.count("Test board is unavailable") == 1
    await hass.async_add_executor_job(home.board.power_on)
    await home.becomes("light.strip", "off", timeout_s=PROMISED_RETURN_S)


async def test_a_session_that_dies_in_silence_fails_its_command_and_is_replaced(
    hass, add_board, monkeypatch
):
    """As when a board loses power: nothing is closed, and nothing is answered."""
    monkeypatch.setattr(connection, "KEEPALIVE_S", 0.5)
    home = await add_board()
    silent = asyncio.Event()
    streams = []

    async def relay(reader, writer):
        from_board, to_board = await asyncio.open_connection(home.board.host, home.board.port)
        doomed = not streams
        streams.append(asyncio.current_task())

        async def pump(source, sink):
            while data := await source.read(4096):
                if not (doomed and silent.is_set()):
                    sink.write(data)
            sink.close()

        await asyncio.gather(
            pump(reader, to_board), pump(from_board, writer), return_exceptions=True
        )

    async with await asyncio.start_server(relay, "127.0.0.1", 0) as server:
        port = server.sockets[0].getsockname()[1]
        hass.config_entries.async_update_entry(home.entry, data={**home.entry.data, "port": port})
        await home.reload()
        silent.set()
        started = time.monotonic()
        with pytest.raises(HomeAssistantError, match="is not answering") as error:
            await home.call("light.turn_on", "light.strip")
        assert error.value.translation_key == "not_delivered"
        assert time.monotonic() - started < connection.ACTION_TIMEOUT_S
        await home.becomes("light.strip", "unavailable")
        await home.becomes("light.strip", "off", timeout_s=PROMISED_RETURN_S)
        await hass.config_entries.async_unload(home.entry.entry_id)
        await asyncio.gather(*streams)


async def test_boards_that_swap_addresses_never_get_each_others_commands(
    hass, add_board, start_board
):
    # They share a key and the ids of their lights, so only the MAC tells them apart.
    macs = {"Shelf": bytes.fromhex("02aabb0000a1"), "Desk": bytes.fromhex("02aabb0000b2")}
    shelf, desk = [await add_board([strip(name)], mac=mac) for name, mac in macs.items()]
    for home in (shelf, desk):
        home.board.simulation.close()
    await shelf.becomes("light.shelf", "unavailable")
    await desk.becomes("light.desk", "unavailable")

    shelf_port, desk_port = shelf.board.port, desk.board.port
    shelf.board = await start_board([strip("Shelf")], mac=macs["Shelf"], port=desk_port)
    desk.board = await start_board([strip("Desk")], mac=macs["Desk"], port=shelf_port)
    await shelf.becomes("light.shelf", "off")
    await desk.becomes("light.desk", "off")
    assert shelf.entry.data == credentials(shelf.board)
    assert desk.entry.data == credentials(desk.board)
    assert not hass.config_entries.flow.async_progress()

    await shelf.call("light.turn_on", "light.shelf", rgb_color=RED)
    await shelf.shows([RED] * 8)
    assert desk.board.pixels() == [DARK] * 8
    await desk.call("light.turn_on", "light.desk", rgb_color=BLUE)
    await desk.shows([BLUE] * 8)
    assert shelf.board.pixels() == [RED] * 8


async def test_a_board_is_found_by_its_mdns_name(hass, add_board, monkeypatch):
    home = await add_board(mac=bytes.fromhex("02aabb0000a1"))
    asked = []
    resolve = host_resolver.async_resolve_host

    async def name_server(hosts, port, _zeroconf):
        asked.extend(hosts)
        if hosts != ["ws28xx-0000a1.local"]:
            raise ResolveAPIError
        return await resolve([home.board.host], port)

    monkeypatch.setattr(host_resolver, "async_resolve_host", name_server)
    monkeypatch.setattr(link, "has_mdns", lambda _: True)
    hass.config_entries.async_update_entry(home.entry, data={**home.entry.data, "host": "gone"})
    await home.reload()
    await home.becomes("light.strip", "off")
    assert asked == ["gone", "gone", "ws28xx-0000a1.local"]
    await home.board.until(lambda: home.entry.data == credentials(home.board))


@pytest.mark.parametrize("fault", ["raise MemoryError", "return {}"])
async def test_a_board_that_describes_itself_badly_for_a_while(add_board, monkeypatch, fault):
    monkeypatch.setattr(link, "RETRY_S", 0.1)
    monkeypatch.setattr(link, "FIRMWARE_RETRY_S", 0.1)
    home = await add_board()
    await home.spoil("name == 'get_settings'", fault, times=4)
    await home.ask_board("set_settings", settings={"strips": [strip(pixels=3)]})
    await home.becomes("light.strip", "unavailable")
    await home.becomes("light.strip", "off")
    assert home.attributes("light.strip")["pixels"] == 3


@pytest.mark.parametrize("action", ["describe", "get_hardware", "get_settings", "status"])
async def test_a_new_board_that_is_short_of_memory_once_is_asked_again(hass, start_board, action):
    home = Home(hass, None, await start_board())
    await home.spoil(f"name == '{action}'", times=1)
    await hass.config_entries.flow.async_init(
        "ws28xx", context={"source": "user"}, data=credentials(home.board)
    )
    await hass.async_block_till_done()
    assert home.state("light.strip") == "off"
    assert float(home.state("sensor.strip_estimated_power")) >= 0


async def test_a_saved_strip_is_not_reported_as_refused_when_reading_it_back_fails(add_board):
    home = await add_board([])
    await home.spoil("name == 'get_settings'", times=1)
    assert (await home.options({"name": "Shelf"}))["step_id"] == "supply"


async def test_a_known_board_that_stays_short_of_memory_keeps_its_lights(add_board):
    home = await add_board()
    await home.eval(NEXT_RELEASE)
    await home.spoil("name in ('get_hardware', 'status')")
    await home.reload()
    assert home.state("light.strip") == "off"
    assert home.state("sensor.strip_estimated_power") == "unavailable"


async def test_the_hardware_is_read_again_only_when_it_may_differ(hass, hass_storage, add_board):
    home = await add_board()
    await home.spoil("False")

    async def readings():
        return await home.eval("served.count('get_hardware')")

    await home.reload()
    assert await readings() == 0
    await home.eval(NEXT_RELEASE)
    await home.reload()
    await home.reload()
    assert await readings() == 1

    # As when its owner has added a chip to the firmware, and left the version as it was.
    hass_storage[f"ws28xx.{home.entry.entry_id}"]["data"]["hardware"]["chips"].clear()
    await home.reload()
    assert home.attributes("light.strip")["chip"] == "ws2812b"
    assert await readings() == 2
    await home.options()
    assert await readings() == 3


@pytest.mark.parametrize(
    ("limit", "value", "notice"),
    [("OLDEST_PROTOCOL", 2, "firmware_too_old"), ("PROTOCOL", 0, "firmware_too_new")],
)
async def test_an_unknown_protocol_gets_a_notice(
    hass, add_board, monkeypatch, limit, value, notice
):
    monkeypatch.setattr(link, "FIRMWARE_RETRY_S", 0.1)
    home = await add_board()
    with monkeypatch.context() as other_release:
        other_release.setattr(connection, "PROTOCOL", 2)
        other_release.setattr(connection, limit, value)
        await home.reload()
        assert issues(hass)[notice].translation_placeholders["firmware"] == VERSION
        assert home.state("light.strip") == "unavailable"
    await home.becomes("light.strip", "off")
    await home.board.until(lambda: not issues(hass))


async def test_an_empty_board_has_a_notice_that_opens_the_strip_form(hass, add_board):
    assert await async_setup_component(hass, "repairs", {})
    home = await add_board([])
    context = {"issue_id": issues(hass)["no_strips"].issue_id}
    repair = await repairs_flow_manager(hass).async_init("ws28xx", context=context)
    assert repair["description_placeholders"]["board"] == "Test board"
    repair = await repairs_flow_manager(hass).async_configure(repair["flow_id"], {})
    form = await hass.config_entries.options.async_configure(repair["next_flow"][1])
    await home.answer(form, {"name": "Shelf", "pixels": 3})
    assert not issues(hass)

    await home.options("remove_strip", {})
    home.board.power_off()
    await home.becomes("button.test_board_restart", "unavailable")
    repair = await repairs_flow_manager(hass).async_init("ws28xx", context=context)
    repair = await repairs_flow_manager(hass).async_configure(repair["flow_id"], {})
    assert repair["reason"] == "board_away"


async def test_what_the_board_reports_becomes_a_notice(hass, add_board):
    home = await add_board()
    await home.options("edit_strip", {"pixels": 9})
    home.board.power_off()
    (home.board.flash / "settings.json").write_text("{ damaged")
    await hass.async_add_executor_job(home.board.power_on)
    await home.board.until(lambda: "notices" in issues(hass))
    assert "settings" in issues(hass)["notices"].translation_placeholders["notices"].lower()

    await hass.config_entries.async_remove(home.entry.entry_id)
    assert not issues(hass)


async def test_a_session_can_be_given_up_at_any_moment_with_no_stray_error(hass, start_board):
    board = await start_board()
    address = connection.Address(board.host, board.port)
    (await connection.Connection.open(hass, address, board.key, None)).close()
    for turns in range(1, 16):
        opening = asyncio.create_task(connection.Connection.open(hass, address, board.key, None))
        for _ in range(turns):
            await asyncio.sleep(0)
        opening.cancel()
        with suppress(asyncio.CancelledError):
            (await opening).close()
    del opening
    gc.collect()  # The `hass` fixture fails on an exception that nobody has retrieved.
