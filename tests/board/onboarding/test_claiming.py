"""An unclaimed board, as aioesphomeapi sees it."""

import asyncio
import base64
import contextlib
import json
import shutil
import socket
from pathlib import Path

import pytest
from aioesphomeapi import APIClient, InvalidEncryptionKeyAPIError, LogLevel
from aioesphomeapi.core import ZERO_NOISE_PSK
from aioesphomeapi.model import UserService, UserServiceArg, UserServiceArgType

from tests.board.api.clients import Client
from tests.support.board_base import KEY, strip
from tests.support.simulated_board import SimulatedBoard

FORMATS = Path(__file__).parents[2] / "formats"
OTHER_KEY = base64.b64encode(b"k" * 32)
SETTINGS = {"ddp": True, "strips": [strip(pixels=2, transition_ms=0)]}
DARK, RED = [(0, 0, 0)] * 2, [(255, 0, 0)] * 2


@pytest.fixture
def board():
    with SimulatedBoard(SETTINGS, unclaimed=True, true_memory=True) as board:
        yield board


@contextlib.asynccontextmanager
async def session(board, key=ZERO_NOISE_PSK):
    client = APIClient(board.host, board.port, None, noise_psk=key)
    try:
        await client.connect(login=True)
        yield client
    finally:
        await client.disconnect(force=True)


def run_until(board, uptime_s):
    """The firmware's count of seconds can fall behind a hurried clock for a moment."""
    while (left_s := uptime_s - board.rig.now_ns // 10**9) > 0:
        board.hurry(min(120, left_s))
    board.eval("from ws28xx_board.system import supervisor")
    while board.eval("supervisor.uptime_s") < uptime_s:
        pass  # Each answer takes one of its seconds.


async def is_open(board):
    async with session(board) as client:
        return (await client.device_info()).api_encryption_provisionable


async def refuses(board, key):
    with pytest.raises(InvalidEncryptionKeyAPIError):
        async with session(board, key):
            pass


def stream_red(board):
    with socket.socket(type=socket.SOCK_DGRAM) as sock:
        sock.sendto(
            bytes.fromhex("41000b01 00000000 0006 ff0000ff0000"), (board.host, board.ddp_port)
        )


async def test_it_obeys_nothing_but_its_first_key(board):
    await refuses(board, KEY)
    async with session(board) as client, session(board) as rival:
        device, entities, actions = await client.device_info_and_list_entities()
        assert (device.api_encryption_provisionable, entities, actions) == (True, [], [])
        heard = []
        client.subscribe_states(heard.append)
        client.subscribe_logs(heard.append, LogLevel.LOG_LEVEL_VERY_VERBOSE)
        client.light_command(8, state=True)
        argument = UserServiceArg(name="request", type=UserServiceArgType.STRING)
        set_light = UserService(name="set_light", key=1, args=[argument])
        await client.execute_service(set_light, {"request": '{"light": 1, "on": true}'})
        stream_red(board)
        for bad in (
            b"",
            b"short",
            b"k" * 32,
            b"\xff" * 44,
            OTHER_KEY + b"!",
            ZERO_NOISE_PSK.encode(),
        ):
            assert not await client.noise_encryption_set_key(bad)
        assert (heard, board.pixels()) == ([], DARK)

        assert await client.noise_encryption_set_key(KEY.encode())
        await board.until(lambda: not rival.is_connected)

    await refuses(board, ZERO_NOISE_PSK)
    async with Client(board) as owner:
        assert not owner.device.api_encryption_provisionable
        assert not await owner.api.noise_encryption_set_key(OTHER_KEY)
        stream_red(board)
        await board.until(lambda: board.pixels() == RED)
    assert board.boots == 1
    assert KEY not in board.console


async def test_it_is_open_for_15_minutes_after_power_on_and_after_no_other_start(board):
    await asyncio.to_thread(run_until, board, 14 * 60)
    assert await is_open(board)
    async with session(board) as client:
        await asyncio.to_thread(run_until, board, 15 * 60)
        assert not await client.noise_encryption_set_key(KEY.encode())
    assert not await is_open(board)

    with contextlib.suppress(Exception):
        await asyncio.to_thread(board.eval, "__import__('machine').reset()")
    await board.until(lambda: board.boots == 2 and board.listening)
    assert not await is_open(board)
    board.power_cut()
    assert await is_open(board)


async def test_losing_the_key_does_not_open_a_board(board):
    async with session(board) as client:
        assert await client.noise_encryption_set_key(KEY.encode())
    board.power_off()
    (board.flash / "settings.json").write_text("{")
    board.power_on()
    async with session(board, KEY):
        pass
    for damage in ("{}", "\0"):
        board.power_off()
        for name in ("settings.json", "settings.bak"):
            (board.flash / name).write_text(damage)
        board.power_on()
        with pytest.raises(Exception, match="no key"):
            await is_open(board)


async def test_a_power_cut_in_a_claim_leaves_an_owner_or_an_unclaimed_board(board):
    """Each state of the flash that a claim passes through."""
    board.power_off()
    keyless = json.loads((board.flash / "settings.json").read_text())
    claimed = json.dumps(keyless | {"api_key": KEY})
    shutil.copy(FORMATS / "unclaimed_1.json", board.flash / "unclaimed.json")
    (board.flash / "settings.bak").write_text(claimed)
    board.power_on()
    assert await is_open(board)

    board.power_off()
    (board.flash / "settings.json").write_text(claimed)
    board.power_on()
    await refuses(board, ZERO_NOISE_PSK)
    assert not (board.flash / "unclaimed.json").exists()


async def test_a_key_that_cannot_be_stored_is_not_taken(board):
    flash = "__import__('sys').modules['standins.flash'].free_bytes"
    await asyncio.to_thread(board.eval, f"{flash} = 10")
    async with session(board) as client:
        assert not await client.noise_encryption_set_key(KEY.encode())
        await asyncio.to_thread(board.eval, f"{flash} = 100_000")
        assert await client.noise_encryption_set_key(KEY.encode())
