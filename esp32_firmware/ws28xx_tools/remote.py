"""A board on the network: the options that name it, and its actions."""

import argparse
import asyncio
import base64
import binascii
import contextlib
import json
import logging
import os
import re
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from typing import Any

from aioesphomeapi.client import APIClient
from aioesphomeapi.core import (
    APIConnectionError,
    EncryptionPlaintextAPIError,
    InvalidEncryptionKeyAPIError,
    ResolveAPIError,
)
from aioesphomeapi.model import DeviceInfo, UserService

from ws28xx_board import PROTOCOL
from ws28xx_tools import terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.settings_file import SettingsFile

Json = dict[str, Any]

_DEFAULT_PORT = 6053
_PROJECT = "ws28xx.board"


class Unreachable(UserError):
    """The board does not answer, or has stopped answering."""


class Refused(UserError):
    """The board has answered, and changed nothing."""


@dataclass(frozen=True)
class Address:
    host: str
    port: int
    key: str = field(repr=False)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("host", metavar="HOST", help="the board's name or address, or HOST:PORT")
    parser.add_argument("--port", type=int, help=f"its API port (default: {_DEFAULT_PORT})")
    add_key_arguments(parser)


def add_key_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--key", help="the board's key (default: $WS28XX_KEY, or ask)")
    parser.add_argument("--config", metavar="FILE", help="take the key from this settings file")


def address(args: argparse.Namespace) -> Address:
    """The board that the command line names. Asks for the key if none is given."""
    host, port = args.host, _DEFAULT_PORT
    if match := re.fullmatch(r"([^:]+):([0-9]+)", host):
        host, port = match[1], int(match[2])
    port = port if args.port is None else args.port
    if not 0 < port < 65536:
        raise UserError(f"{port} is not a port number")
    if not host or re.search(r"[/\s]", host):
        raise UserError(f"'{host}' is not a host. Give an IP address, or ws28xx-a1b2c3.local")
    return Address(host, port, api_key(args))


def api_key(args: argparse.Namespace) -> str:
    key = args.key
    if not key and args.config:
        key = SettingsFile(args.config).raw.get("api_key")
        if not key:
            raise UserError(f"{args.config} has no api_key. Give the key with --key")
    key = key or os.environ.get("WS28XX_KEY")
    key = str(key or terminal.ask("The board's key", "--key or $WS28XX_KEY", secret=True))
    key = key.strip().strip("'\"")  # cmd.exe passes single quotes on
    with contextlib.suppress(binascii.Error, ValueError):
        if len(base64.b64decode(key, validate=True)) == 32:
            return key
    raise UserError("That is not a key. A key is 44 characters of base64, and ends in '='")


@dataclass
class RemoteBoard:
    client: APIClient
    info: DeviceInfo
    actions: dict[str, UserService]
    lost: asyncio.Event

    async def call(self, action: str, request: Json | None = None, data: bytes = b"") -> Json:
        """Run an action of docs/protocol.md and return its answer."""
        if action not in self.actions:
            raise UserError(f"The board's firmware has no action '{action}'. Use `ws28xx flash`")
        arguments: dict[str, Any] = {
            "request": json.dumps(request or {}, ensure_ascii=False),
            "data": base64.b64encode(data).decode(),
        }
        answering = asyncio.ensure_future(
            self.client.execute_service(self.actions[action], arguments, return_response=True)
        )
        losing = asyncio.ensure_future(self.lost.wait())  # The library would wait out its time-out.
        try:
            await asyncio.wait([answering, losing], return_when=asyncio.FIRST_COMPLETED)
            answer = answering.result() if answering.done() else None
        finally:
            answering.cancel()
            losing.cancel()
        if answer is None:
            raise Unreachable(f"The connection to {self.info.name} was lost")
        if not answer.success:
            raise Refused(terminal.printable(answer.error_message))
        return dict(json.loads(answer.response_data))

    async def describe(self) -> Json:
        """The `describe` action. After it, a change of settings leaves the connection open."""
        description = await self.call("describe")
        if description["protocol"] != PROTOCOL:
            raise UserError(
                f"The board's firmware, {description['firmware']}, does not match this command. "
                "Use the newest ws28xx, and `ws28xx update`"
            )
        return description


@contextlib.asynccontextmanager
async def connect(where: Address) -> AsyncIterator[RemoteBoard]:
    logging.getLogger("aioesphomeapi").setLevel(logging.CRITICAL)  # It would say each error twice.
    client = APIClient(where.host, where.port, None, noise_psk=where.key, client_info="ws28xx")
    lost = asyncio.Event()

    async def on_stop(expected: bool) -> None:
        lost.set()

    try:
        await client.connect(on_stop, login=True)
        info = await client.device_info()
        if info.project_name != _PROJECT:
            raise UserError(f"{where.host} is an ESPHome device, but does not run ws28xx")
        _, actions = await client.list_entities_services()
        yield RemoteBoard(client, info, {action.name: action for action in actions}, lost)
    except InvalidEncryptionKeyAPIError:
        raise UserError(
            f"{where.host} refused the key. Home Assistant shows a board's key under Reconfigure, "
            "and so does `ws28xx flash`"
        ) from None
    except EncryptionPlaintextAPIError:
        raise UserError(f"{where.host} has no encryption, so it does not run ws28xx") from None
    except ResolveAPIError:
        raise Unreachable(
            f"Cannot find {where.host}. Try its IP address, which your router lists"
        ) from None
    except (APIConnectionError, TimeoutError) as error:
        raise Unreachable(
            f"No answer from {where.host}, port {where.port}. Check that the board has power and "
            f"is on this network ({_cause(error)})"
        ) from None
    finally:
        await client.disconnect(force=True)


def _cause(error: Exception) -> str:
    """The library's message for a failed connection is mostly a dump of its addresses."""
    cause = error.__cause__
    if isinstance(error, TimeoutError) or isinstance(cause, TimeoutError):
        return "timed out"
    return os.strerror(cause.errno) if isinstance(cause, OSError) and cause.errno else str(error)
