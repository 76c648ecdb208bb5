"""`ws28xx wifi HOST`, and the actions behind it."""

import json

import pytest

from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call
from ws28xx_tools.cli import main
from ws28xx_tools.errors import UserError
from ws28xx_tools.simulator.networks import AUTH_FAIL, AccessPoint

OLD = {"ssid": "Old", "password": "old-secret"}
NEW = {"ssid": "Café 📶", "password": 'new "secret"'}
NETWORKS = [
    AccessPoint(*OLD.values()),
    AccessPoint(*NEW.values()),
    AccessPoint("Strict", "other-secret", wrong_password_reason=AUTH_FAIL),
]
RED = [(255, 0, 0)] * 2


@pytest.fixture
def board():
    settings = {"wifi": OLD, "strips": [strip(pixels=2, transition_ms=0)]}
    with SimulatedBoard(settings, networks=NETWORKS, true_memory=True) as board:
        board.wait_for(lambda: "Wi-Fi joined" in board.console)
        call(board, "set_light", light=1, on=True, rgb=RED[0], brightness=255)
        yield board
        assert "secret" not in board.console


def stored(board):
    names = "settings.json", "settings.bak"
    return [json.loads((board.flash / name).read_bytes())["wifi"] for name in names]


def test_the_command_moves_a_board_while_its_light_stays_on(board, capsys):
    words = ["--key", board.key, "--ssid", NEW["ssid"], "--password", NEW["password"]]
    assert main(["wifi", f"{board.host}:{board.port}", *words]) == 0
    assert "network is now 'Café 📶'" in capsys.readouterr().out
    assert (stored(board), board.pixels(), board.boots) == ([NEW, NEW], RED, 1)


def test_a_network_that_fails_is_explained_and_the_old_one_returns(board):
    for joins, (ssid, change) in enumerate(
        [("Nowhere", "not_found"), ("Strict", "refused"), (NEW["ssid"], "refused")], 2
    ):
        call(board, "set_wifi", ssid=ssid, password="wrong-secret")
        board.hurry(35)
        board.wait_for(lambda joins=joins: board.console.count("Wi-Fi joined") == joins)
        assert call(board, "get_wifi") == {"ssid": "Old", "change": change}
    assert (stored(board), board.pixels(), board.boots) == ([OLD, OLD], RED, 1)


def test_a_power_cut_in_a_trial_leaves_the_old_network(board):
    call(board, "set_wifi", ssid="Nowhere")
    board.hurry(5)
    board.power_cut()
    board.wait_for(lambda: board.console.count("Wi-Fi joined") == 2)
    assert call(board, "get_wifi") == {"ssid": "Old", "change": None}


def test_what_cannot_be_a_network_is_refused_at_once(board):
    for request, complaint in (
        ({}, "ssid"),
        ({"ssid": "é" * 17}, "1 to 32 bytes"),
        ({"ssid": "Home", "password": "secret"}, "at least 8"),
        ({"ssid": "Home", "password": "secret" * 11}, "longer than 64"),
    ):
        with pytest.raises(UserError, match=complaint) as refusal:
            call(board, "set_wifi", **request)
        assert "secret" not in str(refusal.value)
    assert call(board, "get_wifi")["change"] is None
