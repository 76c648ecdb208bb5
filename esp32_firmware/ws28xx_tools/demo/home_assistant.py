"""Runs Home Assistant on loopback, with our integration copied in as HACS would copy it."""

import json
import re
import secrets
import shutil
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import aiohttp

from ws28xx_tools.demo.child import LOOPBACK, Child
from ws28xx_tools.errors import UserError

_RESTART_EXIT_CODE = 100
# On its first start Home Assistant downloads the packages that its integrations need.
_START_TIMEOUT_S = 900

CONFIGURATION = f"""\
homeassistant:
  name: ws28xx demo
  country: US
  auth_mfa_modules: []
  auth_providers:
    - type: trusted_networks
      trusted_networks: [{LOOPBACK}]
      allow_bypass_login: true
    - type: homeassistant
frontend:
conversation:
history:
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""


class HomeAssistant:
    """A running Home Assistant, and its REST and WebSocket APIs."""

    def __init__(self, port: int, process: Child, session: aiohttp.ClientSession) -> None:
        self.url = f"http://{LOOPBACK}:{port}"
        self.process = process
        self._session = session
        self._token = ""

    async def rest(self, path: str, body: dict[str, Any] | None = None) -> Any:
        """GET a path, or POST a body to it, and return the answer."""
        async with self._session.request(
            "GET" if body is None else "POST",
            self.url + path,
            json=body,
            headers={"Authorization": f"Bearer {self._token}"} if self._token else None,
        ) as response:
            if not response.ok:
                reason = " ".join((await response.text()).split())
                raise self.process.failure(f"refused {path} ({reason})")
            return await response.json()

    async def command(self, kind: str, **fields: object) -> Any:
        """Run one command of the WebSocket API and return its result."""
        async with self._session.ws_connect(f"{self.url}/api/websocket") as websocket:
            await websocket.receive_json()
            await websocket.send_json({"type": "auth", "access_token": self._token})
            await websocket.receive_json()
            await websocket.send_json({"id": 1, "type": kind, **fields})
            answer = await websocket.receive_json()
        if not answer["success"]:
            raise UserError(f"Home Assistant refused {kind}: {answer['error']['message']}")
        return answer["result"]

    async def call(self, action: str, **data: object) -> None:
        """Perform an action such as `light.turn_on`."""
        domain, service = action.split(".")
        await self.command("call_service", domain=domain, service=service, service_data=data)

    def keep_running(self) -> None:
        """Start it again if it asked for that, and raise if it has stopped otherwise."""
        if self.process.exit_code == _RESTART_EXIT_CODE:
            self.process.start()
        self.process.check_running()

    def complaints(self) -> list[str]:
        """Return the warnings and errors in its log that are about our integration."""
        records = re.split(r"(?m)^(?=\d{4}-\d\d-\d\d \d\d:)", self.process.output())
        return [
            record.strip()
            for record in records
            if re.match(r"\S+ \S+ (WARNING|ERROR|CRITICAL) ", record)
            # Not a bare "ws28xx": every traceback has that when it is in the environment's path.
            and re.search(r"custom_components[./]ws28xx|[ '\"]ws28xx\b", record)
            and "has not been tested by Home Assistant" not in record
        ]

    async def sign_in(self) -> None:
        """Wait until it has started, with an owner, and sign in as that owner."""
        await self.process.wait_for(self._serves_pages, "start", _START_TIMEOUT_S)
        client_id = f"{self.url}/"
        await self._create_owner(client_id)
        flow = await self.rest(
            "/auth/login_flow",
            {
                "client_id": client_id,
                "redirect_uri": client_id,
                "handler": ["trusted_networks", None],
            },
        )
        grant = {"grant_type": "authorization_code", "code": flow["result"], "client_id": client_id}
        async with self._session.post(f"{self.url}/auth/token", data=grant) as response:
            self._token = (await response.json())["access_token"]
        await self.process.wait_for(self._is_running, "finish starting", _START_TIMEOUT_S)

    async def _serves_pages(self) -> bool:
        try:
            async with self._session.get(f"{self.url}/manifest.json") as response:
                return response.ok
        except aiohttp.ClientConnectionError:
            return False

    async def _is_running(self) -> bool:
        return bool((await self.rest("/api/config"))["state"] == "RUNNING")

    async def _create_owner(self, client_id: str) -> None:
        async with self._session.get(f"{self.url}/api/onboarding") as response:
            # Once onboarded, it no longer has this page.
            if not response.ok or all(step["done"] for step in await response.json()):
                return
        owner = {"name": "Demo", "username": "demo", "password": secrets.token_urlsafe()}
        await self.rest(
            "/api/onboarding/users", {**owner, "client_id": client_id, "language": "en"}
        )


@asynccontextmanager
async def run_home_assistant(folder: Path, port: int) -> AsyncIterator[HomeAssistant]:
    """Run Home Assistant from a configuration folder, which is filled if it is new."""
    _prepare(folder, port)
    arguments = ("--config", folder.resolve(), "--log-no-color")
    with Child("Home Assistant", folder, "homeassistant", *arguments) as process:
        async with aiohttp.ClientSession() as session:
            hass = HomeAssistant(port, process, session)
            await hass.sign_in()
            yield hass


def _prepare(folder: Path, port: int) -> None:
    (folder / ".storage").mkdir(parents=True, exist_ok=True)
    if not (folder / "configuration.yaml").exists():
        (folder / "configuration.yaml").write_text(CONFIGURATION)
        for name, empty in (("automations", "[]"), ("scenes", "[]"), ("scripts", "{}")):
            (folder / f"{name}.yaml").write_text(empty)
        # These steps would set up integrations that go online. The owner is made through the API.
        _store(folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
        # Interface 1 is loopback. With no other, Home Assistant sends no mDNS to the network.
        _store(folder, "core.network", 1, {"configured_adapters": [socket.if_indextoname(1)]})
    # Not in configuration.yaml: from there it is a trial, which falls back to every interface.
    _store(folder, "http", 1, {"server_host": [LOOPBACK], "server_port": port})

    source = Path(__file__).with_name("bundled")
    if not source.exists():  # Only a wheel has that folder; a checkout has the originals.
        source = Path(__file__).parents[3]
    part = "custom_components/ws28xx"
    shutil.rmtree(folder / part, ignore_errors=True)
    shutil.copytree(source / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))


def _store(folder: Path, key: str, version: int, data: dict[str, Any]) -> None:
    stored = {"version": version, "minor_version": 1, "key": key, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(stored))
