"""The rescue network of a board whose router has gone."""

import asyncio
import http.client
import json
import re
import socket
from urllib.parse import urlencode

import pytest
from playwright.async_api import expect
from zeroconf import DNSIncoming, DNSOutgoing, DNSQuestion

from custom_components.ws28xx.onboarding.keys import rescue_password
from tests.browser.conftest import page, picture  # noqa: F401
from tests.support.board_base import KEY, strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call
from ws28xx_tools.cli import main

OLD = {"ssid": "Old", "password": "old-secret"}
NEW = {"ssid": 'Café "><b>&', "password": "new + %20 secret"}
NEARBY = {NEW["ssid"]: NEW["password"], "Next door": "their-secret"}
SETTINGS = {
    "name": "Hall <i>",
    "wifi": OLD,
    "strips": [strip(pixels=300, power_on="on", transition_ms=0)],
}
TYPE_A, TYPE_AAAA = 1, 28


@pytest.fixture
def board():
    with SimulatedBoard(SETTINGS, networks=NEARBY, true_memory=True) as board:
        board.hurry(285)
        assert board.simulation.hotspot is None
        board.hurry(25)
        board.wait_for(lambda: "Rescue network open" in board.console)
        yield board
        assert "secret" not in board.console
        assert (board.boots, (0, 0, 0) in board.pixels()) == (1, False)


def fetch(board, method="GET", path="/", body=None, **headers):
    connection = http.client.HTTPConnection(board.host, board.simulation.http_port, timeout=30)
    try:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.getheader("Location") or response.read().decode()
    finally:
        connection.close()


def stored(board):
    return json.loads((board.flash / "settings.json").read_bytes())


async def test_a_phone_gives_it_a_new_network(board, page, picture):  # noqa: F811
    before = stored(board)
    await page.set_viewport_size({"width": 360, "height": 640})
    await page.goto(f"http://{board.host}:{board.simulation.http_port}/")
    await expect(page.get_by_role("heading")).to_have_text("Hall <i>")
    offered = await page.locator("option").evaluate_all("all => all.map(it => it.value)")
    assert sorted(offered) == sorted(NEARBY)
    assert await page.evaluate("document.documentElement.scrollWidth") <= 360

    await page.get_by_label("Network").fill(NEW["ssid"])
    await page.get_by_label("Password").fill("wrong-secret")
    await page.get_by_role("button", name="Join").click()
    await expect(page.get_by_role("heading")).to_have_text(f"Joining {NEW['ssid']}")
    await picture("rescue-joining")
    await asyncio.to_thread(board.hurry, 35)
    await expect(page.get_by_role("alert")).to_contain_text("Check the password")
    await expect(page.get_by_label("Network")).to_have_value(NEW["ssid"])
    await picture("rescue")
    assert stored(board) == before

    await page.get_by_label("Password").fill(NEW["password"])
    await page.get_by_role("button", name="Join").click()
    await board.until(lambda: not board.simulation.hotspot and "Wi-Fi joined" in board.console)
    assert stored(board) == before | {"wifi": NEW}
    assert (await asyncio.to_thread(call, board, "get_wifi"))["ssid"] == NEW["ssid"]


def test_only_the_owner_has_its_password_and_it_ends_when_the_router_returns(board, capsys):
    name, password = board.simulation.hotspot
    assert (name, password) == (f"ws28xx-{board.mac[3:].hex()}", rescue_password(KEY))
    assert main(["rescue", "--key", KEY]) == 0
    assert re.search(rf"Password +{password}\n", capsys.readouterr().out)

    board.hurry(60)
    board.simulation.set_networks({OLD["ssid"]: OLD["password"]})
    board.hurry(20)
    board.wait_for(lambda: not board.simulation.hotspot and "Wi-Fi joined" in board.console)
    board.drop_wifi()
    board.hurry(620)
    assert board.simulation.hotspot is None  # Jamming a board that runs opens nothing.


def test_every_name_leads_to_the_page_and_bad_requests_change_nothing(board):
    before = stored(board)
    with socket.socket(type=socket.SOCK_DGRAM) as phone:
        phone.settimeout(30)
        phone.connect((board.host, board.simulation.dns_port))
        for kind, addresses in ((TYPE_A, [bytes([192, 168, 4, 1])]), (TYPE_AAAA, [])):
            query = DNSOutgoing(0x0100, multicast=False, id_=kind)
            query.add_question(DNSQuestion("captive.example.", kind, 1))
            for packet in (b"\1", bytes(12), b"\xff" * 600, *query.packets()):
                phone.send(packet)
            answer = DNSIncoming(phone.recv(512))
            assert (answer.id, [it.address for it in answer.answers()]) == (kind, addresses)

    home = 302, "http://192.168.4.1/"
    form = urlencode(NEW)
    assert fetch(board, path="/generate_204") == home
    assert fetch(board, "POST", body=form, Host="captive.example") == home
    assert fetch(board, "POST", body=form, Origin="http://captive.example") == home
    for body in (
        "",
        "ssid=%ff",
        "ssid=%zz",
        "ssid=%0a",
        "ssid=a&password=short",
        "ssid=" + "n" * 99,
    ):
        status, text = fetch(board, "POST", body=body)
        assert (status, "role=alert>" in text) == (200, True), body

    idle = [socket.create_connection((board.host, board.simulation.http_port)) for _ in range(5)]
    idle[-1].sendall(b"\0\xff\n" * 50)
    status, text = fetch(board, Cookie="c" * 4000)
    for connection in idle:
        connection.close()
    assert (status, "secret" in text, KEY in text) == (200, False, False)
    assert stored(board) == before


def test_a_board_with_no_owner_opens_none():
    with SimulatedBoard(SETTINGS, networks={}, unclaimed=True, true_memory=True) as board:
        board.hurry(330)
        assert board.simulation.hotspot is None
