"""The network that a board opens when it cannot join its own, to be told of another."""

import asyncio

import network
from micropython import const

from ws28xx_board.errors import Refusal
from ws28xx_board.onboarding import networks, rescue_page
from ws28xx_board.onboarding.rescue_http import WebServer, form_fields
from ws28xx_board.onboarding.rescue_names import NameServer
from ws28xx_board.onboarding.rescue_password import rescue_password
from ws28xx_board.system import log, supervisor, wifi

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.onboarding.rescue_http import Visit

_POLL_MS = const(50)
_ANSWER_MS = const(1000)  # for the page to reach the phone before the radio changes channel
# Looking for the old network takes the one radio off this one's channel, so it is done in turns.
_REST_S = const(15)
_VISITOR_S = const(60)
_PHONES = const(2)

_PROBLEMS = {
    networks.NOT_FOUND: "That network was not found. It must be on 2.4 GHz.",
    networks.REFUSED: "That network did not let the light in. Check the password.",
    networks.FAILED: "That network could not be joined.",
}


async def run(board: "Board", station: network.WLAN, key: bytes) -> None:
    """Ends when the board has joined a network, old or new. Set `wifi.lent` first."""
    try:
        await networks.leave(station)
        await _Rescue(board, station).run(rescue_password(key))
    except (OSError, RuntimeError, MemoryError) as error:
        log.error("The rescue network failed: %s" % error)
    finally:
        wifi.lent = False
        network.WLAN(network.AP_IF).active(False)


class _Rescue:
    _wanted: "Fields | None" = None
    _typed = _problem = _address = ""

    def __init__(self, board: "Board", station: network.WLAN) -> None:
        self._board = board
        self._station = station
        self._nearby = [ssid for ssid, _, _ in networks.nearby(station)]
        self._retry_at_s = supervisor.uptime_s + _REST_S

    async def run(self, password: str) -> None:
        hotspot = network.WLAN(network.AP_IF)
        hotspot.active(True)  # ESP-IDF takes no settings for an interface that is off.
        hotspot.config(
            ssid=self._board.hostname,
            key=password,
            security=network.AUTH_WPA2_PSK,
            max_clients=_PHONES,
        )
        self._address = hotspot.ifconfig()[0]
        web = WebServer(self._address)
        names = NameServer(self._address)
        joining = asyncio.create_task(self._join_any())
        log.warning("Rescue network open: " + self._board.hostname)
        try:
            while not joining.done():
                web.poll(self._respond)
                names.poll()
                await asyncio.sleep_ms(_POLL_MS)
        finally:
            joining.cancel()
            web.close()
            names.close()

    async def _join_any(self) -> None:
        while not self._station.isconnected():
            await asyncio.sleep_ms(_POLL_MS)
            if self._wanted:
                await asyncio.sleep_ms(_ANSWER_MS)
                outcome = await networks.move(self._board, self._station, self._wanted)
                self._wanted, self._problem = None, _PROBLEMS.get(outcome, "")
            elif supervisor.uptime_s >= self._retry_at_s:
                await self._try_known()
                self._retry_at_s = max(self._retry_at_s, supervisor.uptime_s + _REST_S)

    async def _try_known(self) -> None:
        for known in (self._board.wifi, self._board.earlier_wifi):
            if known and not (self._station.isconnected() or self._has_visitor()):
                wifi.on_earlier_network = known is self._board.earlier_wifi
                await networks.join(self._station, known, self._has_visitor)

    def _has_visitor(self) -> bool:
        return supervisor.uptime_s < self._retry_at_s

    def _respond(self, visit: "Visit") -> "list[bytes]":
        # Every name leads here, so another site's page could pass for ours if names were served.
        is_ours = not visit.host.strip(b"0123456789.:")
        if not is_ours or visit.path != b"/" or visit.origin not in (b"", b"http://" + visit.host):
            return rescue_page.redirect(self._address)
        self._retry_at_s = supervisor.uptime_s + _VISITOR_S
        if visit.method == b"POST" and not self._wanted:
            self._take(visit.body or b"")
        if self._wanted:
            return rescue_page.trying(self._wanted["ssid"])
        return rescue_page.form(self._board.name, self._typed, self._nearby, self._problem)

    def _take(self, body: bytes) -> None:
        try:
            form = form_fields(body)
            self._typed = form.get("ssid", "")[:32]
            self._wanted = networks.checked(
                {key: form.get(key, "") for key in ("ssid", "password")}
            )
        except Refusal as refusal:
            self._problem = refusal.message.replace("ssid", "The network's name") + "."
        except ValueError:
            self._problem = "That could not be read. Please try again."
