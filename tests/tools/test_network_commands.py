"""status, logs, backup and restore, against the firmware on a simulated board."""

import base64
import json
import random
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from tests.support.board_base import KEY, strip
from tests.support.simulated_board import SimulatedBoard
from tests.tools.remote_calls import call, target

FORMATS = Path(__file__).parents[1] / "formats"
SETTINGS = {
    "name": "Salón 🎄",
    "wifi": {"ssid": "Home", "password": "secret-word"},
    "strips": [
        strip("Shelf", 4, "ws2812b", 3, gamma=1, transition_ms=0),
        strip("Stairs", 13, "ws2815", 9, segments=[{"name": "Top", "start": 0, "length": 2}]),
    ],
}
PAINTING = [(255, 0, 0), (0, 255, 0), (1, 2, 3)]


@pytest.fixture(scope="module")
def board():
    with SimulatedBoard(SETTINGS, bits=32) as board:
        call(board, "set_pixels", bytes(sum(PAINTING, ())), light=1, brightness=255)
        call(board, "save_look", light=1, name="Flag")
        yield board
        print(board.console)  # shown if a test failed


def test_status(board, ws28xx):
    printed = ws28xx("status", *target(board))
    for expected in ("Salón 🎄", "on esp32", "-55 dBm", "Flag", "Stairs: 9 x ws2815 on GPIO13"):
        assert expected in printed
    assert "crash" not in printed
    status = json.loads(ws28xx("status", *target(board), "--json"))
    assert [each["name"] for each in status["strips"]] == ["Shelf", "Stairs"]


def test_the_key_comes_from_a_file_the_environment_or_the_user(
    board, ws28xx, tmp_path, monkeypatch, request
):
    host = board.host, "--port", board.port
    assert "--key or $WS28XX_KEY" in ws28xx("status", *host, status=1)
    (tmp_path / "board.yaml").write_text(f"api_key: {KEY}")
    ws28xx("status", *host, "--config", tmp_path / "board.yaml")
    request.getfixturevalue("answers").append(KEY)
    ws28xx("status", *host)
    monkeypatch.setenv("WS28XX_KEY", KEY)
    ws28xx("status", *host)


def test_what_goes_wrong_with_a_connection_is_named(board, ws28xx):
    host = f"{board.host}:{board.port}"
    other_key = base64.b64encode(bytes(32)).decode()
    assert "refused the key" in ws28xx("status", host, "--key", other_key, status=1)
    assert "not a key" in ws28xx("status", host, "--key", "é" + KEY[1:], status=1)
    assert "not a host" in ws28xx("status", f"http://{host}/", "--key", KEY, status=1)
    assert "not a port" in ws28xx("status", board.host, "--port", 70000, "--key", KEY, status=1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        host = f"127.0.0.1:{closed.getsockname()[1]}"
        printed = ws28xx("status", host, "--key", f"'{KEY}'", status=1)  # as cmd.exe passes it
        assert "No answer" in printed
        assert printed.endswith("(Connection refused)\n")


def test_logs_prints_the_kept_lines_as_plain_text(board, ws28xx):
    board.eval("from ws28xx_board.system import log; log.warning('a\\x1b]0;title')")
    assert "warning a?]0;title" in ws28xx("logs", *target(board), "--no-follow")


def test_logs_follows_a_board_through_a_restart():
    with SimulatedBoard(SETTINGS) as board:
        command = ["timeout", "100", "ws28xx", "logs", *target(board)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            assert "Wi-Fi joined" in process.stdout.readline()
            call(board, "restart")
            assert "Wi-Fi joined" in process.stdout.readline()
            assert board.boots == 2
            process.send_signal(signal.SIGINT)
            assert process.wait() == 130


def test_a_backup_restores_onto_a_replacement_board(board, ws28xx, tmp_path):
    path = tmp_path / "backup.json"
    assert "2 strips and 1 look" in ws28xx("backup", *target(board), path)
    assert "secret-word" not in path.read_text()
    assert KEY not in path.read_text()
    assert "--yes" in ws28xx("backup", *target(board), path, status=1)

    own = {"api_key": base64.b64encode(bytes(32)).decode(), "strips": [strip("Old", 18)]}
    with SimulatedBoard(own, soc="esp32s3", bits=32) as spare:
        assert "strip 'Old'" in ws28xx("restore", *target(spare), path, status=1)
        ws28xx("restore", *target(spare), path, "--yes")
        spare.power_cut()
        assert call(spare, "get_settings")["settings"] == call(board, "get_settings")["settings"]
        call(spare, "set_light", light=1, on=True, effect="Flag", brightness=255)
        spare.wait_for(lambda: spare.pixels("Shelf") == PAINTING)


def test_a_long_painting_comes_back_pixel_for_pixel(ws28xx, tmp_path):
    painting = random.Random(4).randbytes(3 * 300)
    with SimulatedBoard([strip(pixels=300, gamma=1, transition_ms=0)], bits=32) as board:
        call(board, "set_pixels", painting, light=1, brightness=255)
        call(board, "save_look", light=1, name="Noise")
        ws28xx("backup", *target(board), tmp_path / "backup.json")
    with SimulatedBoard([], bits=32) as spare:
        ws28xx("restore", *target(spare), tmp_path / "backup.json")
        call(spare, "set_light", light=1, on=True, effect="Noise", brightness=255)
        spare.wait_for(lambda: bytes(sum(spare.pixels(), ())) == painting)


def test_the_sample_backup_restores(ws28xx):
    with SimulatedBoard([]) as spare:
        ws28xx("restore", *target(spare), FORMATS / "backup_1.json")
        call(spare, "set_light", light=1, on=True, effect="Flag", brightness=255)
        spare.wait_for(lambda: spare.pixels("Shelf") == PAINTING)


def test_a_backup_that_the_board_cannot_take_changes_nothing(ws28xx):
    with SimulatedBoard([strip("Old")], soc="esp32c3") as spare:
        printed = ws28xx("restore", *target(spare), FORMATS / "backup_1.json", "-y", status=1)
        assert "GPIO13 is wired to the flash chip" in printed
        assert call(spare, "get_settings")["settings"]["strips"][0]["name"] == "Old"
        assert call(spare, "describe")["looks"] == []


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ('backup",\n  "format": 1', 'backup", "format": 2', "newer ws28xx"),
        ("ws28xx backup", "something else", "not a file that `ws28xx backup` wrote"),
        ('"looks"', '"lokos"', "damaged"),
        ('"hostname"', "hostname", "line 4"),
    ],
)
def test_a_damaged_backup_is_refused(board, ws28xx, tmp_path, right, wrong, complaint):
    text = (FORMATS / "backup_1.json").read_text(encoding="utf-8").replace(right, wrong)
    (tmp_path / "bad.json").write_text(text, encoding="utf-16")
    assert complaint in ws28xx("restore", *target(board), tmp_path / "bad.json", status=1)
