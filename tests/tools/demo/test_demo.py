"""`ws28xx demo`, with real Home Assistant in a process of its own."""

import json
import signal
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from ws28xx_tools.cli import main
from ws28xx_tools.demo.home_assistant import HomeAssistant

DEMO = (sys.executable, "-m", "ws28xx_tools", "demo")
ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def first_check(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    done = subprocess.run([*DEMO, "--check", "--state", folder], text=True, capture_output=True)
    return folder, done


def test_the_check_passes_for_all_five_datasheets(first_check):
    _, done = first_check
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count(" 0 datasheet violations") == 5
    assert done.stdout.count("the chips show (255, 0, 0)") == 4
    assert done.stdout.count("the chips show (65535, 0, 0)") == 1


def test_hacs_names_the_release_under_test(first_check):
    oldest = json.loads((ROOT / "hacs.json").read_text())["homeassistant"]
    assert f"Home Assistant {oldest} " in first_check[1].stdout


@pytest.mark.long
def test_the_check_fails_when_a_kept_board_shows_wrong_levels(first_check):
    folder, _ = first_check
    path = folder / "board" / "flash" / "settings.json"
    settings = json.loads(path.read_text())
    settings["strips"][1]["gamma"] = 1.0
    path.write_text(json.dumps(settings))
    done = subprocess.run([*DEMO, "--check", "--state", folder], text=True, capture_output=True)
    assert done.returncode == 1, done.stdout + done.stderr
    [wrong] = [line.split() for line in done.stdout.splitlines() if "WRONG" in line]
    assert " ".join(wrong) == "orange the chips show (255, 128, 0) WRONG"
    assert "4 of 5 strips are right" in done.stdout


@pytest.mark.long
def test_it_listens_on_loopback_only_and_leaves_nothing_behind():
    with subprocess.Popen([*DEMO, "--port", "0"], text=True, stdout=subprocess.PIPE) as demo:
        try:
            assert any("is ready at" in line for line in demo.stdout)
            children = psutil.Process(demo.pid).children(recursive=True)
            folder = Path(children[0].cwd())
            addresses = {
                each.laddr.ip
                for child in children
                for each in child.net_connections("tcp")
                if each.status == psutil.CONN_LISTEN
            }
        finally:
            demo.send_signal(signal.SIGTERM)
    assert addresses == {"127.0.0.1"}
    assert demo.returncode == 0
    assert [child for child in children if child.is_running()] == []
    assert not folder.exists()


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        assert main(["demo", "--port", str(port)]) == 1
    assert f"Cannot use port {port}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("record", "is_ours"),
    [
        ("WARNING (Main) [frame] Detected that custom integration 'ws28xx' calls old()", True),
        ("WARNING (Main) [loop] Detected blocking call by custom integration 'ws28xx'", True),
        ("ERROR (Main) [core] Error\n  File '/c/custom_components/ws28xx/light.py'", True),
        ("ERROR (Main) [ffmpeg] No ffmpeg\n  File '/home/ws28xx/.venv/asyncio.py'", False),
        ("WARNING (Sync) [loader] ws28xx which has not been tested by Home Assistant.", False),
        ("INFO (Main) [custom_components.ws28xx] Connected", False),
    ],
)
def test_complaints_about_the_integration_are_told_from_others(record, is_ours):
    log = f"2026-12-01 10:00:00.000 {record}\n2026-12-01 10:00:01.000 ERROR (Main) [other] Hm\n"
    hass = HomeAssistant(0, SimpleNamespace(output=lambda: log), None)
    assert len(hass.complaints()) == is_ours
