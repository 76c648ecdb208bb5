"""What users install: a wheel, or a git address, in a new environment outside the checkout.

These download packages, unpinned as a user would get them, so they run only with `-m install`.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from aioesphomeapi import APIClient

from tests.support.board_base import KEY, strip
from tests.tools.usb.images import files_in, micropython_bin
from ws28xx_tools.cli import COMMANDS

pytestmark = [pytest.mark.install, pytest.mark.timeout(1800)]

ROOT = Path(__file__).parents[2]
UV = ROOT / ".cache" / "bin" / "uv"
OLDEST_PYTHON = "3.11"
SETTINGS = {
    "name": "Installed",
    "api_key": KEY,
    "wifi": {"ssid": "Home", "password": "00123456"},
    "strips": [strip("Shelf")],
}


def run(*command, **options):
    done = subprocess.run(command, text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Environment:
    """A virtual environment that sees nothing of the checkout's."""

    def __init__(self, folder, python, requirement):
        self.folder = folder
        self.ws28xx = folder / "venv" / "bin" / "ws28xx"
        path = [each for each in os.get_exec_path() if not Path(each).is_relative_to(ROOT)]
        variables = {**os.environ, "PATH": os.pathsep.join(path), "XDG_CACHE_HOME": str(folder)}
        self.options = {"cwd": folder, "env": variables}
        run(UV, "venv", "--python", python, "venv", cwd=folder)
        run(UV, "pip", "install", "--python", "venv", requirement, cwd=folder)
        (folder / "settings.json").write_text(json.dumps(SETTINGS))

    def run(self, *arguments):
        return run(self.ws28xx, *arguments, **self.options)


@pytest.fixture(scope="module", params=["wheel", "git"])
def source(request, tmp_path_factory):
    if request.param == "git":
        return f"git+{ROOT.as_uri()}"
    folder = tmp_path_factory.mktemp("dist")
    run(UV, "build", "--python", sys.executable, "--out-dir", folder, ROOT)
    return next(folder.glob("*.whl")).as_uri()


@pytest.fixture(scope="module")
def plain(source, tmp_path_factory):
    return Environment(tmp_path_factory.mktemp("plain"), OLDEST_PYTHON, f"ws28xx @ {source}")


async def test_simulate(plain):
    ports = ("--port", "0", "--ddp-port", "0", "--view-port", "0")
    command = (plain.ws28xx, "simulate", "--config", "settings.json", *ports)
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **plain.options) as simulator:
        try:
            line = next(line for line in simulator.stdout if "is listening" in line)
            client = APIClient("127.0.0.1", int(line.rpartition(":")[2]), None, noise_psk=KEY)
            await client.connect()
            entities, _ = await client.list_entities_services()
            await client.disconnect()
        finally:
            simulator.terminate()
    assert "Shelf" in {entity.name for entity in entities}
    assert simulator.returncode == 0


def test_flash_to_a_file(plain):
    (plain.folder / "micropython.bin").write_bytes(micropython_bin())
    files = ("--config", "settings.json", "--micropython", "micropython.bin")
    plain.run("flash", *files, "--output", "merged.bin")
    written = files_in((plain.folder / "merged.bin").read_bytes())
    assert json.loads(written["settings.json"])["name"] == "Installed"
    assert "main.py" in written
    assert any(name.endswith("app.mpy") for name in written)


def test_every_command_finds_its_dependencies(plain):
    for command in COMMANDS:
        assert f"usage: ws28xx {command}" in plain.run(command, "--help")


def test_the_demo_says_which_extra_it_needs(plain):
    done = subprocess.run([plain.ws28xx, "demo"], text=True, capture_output=True, **plain.options)
    assert done.returncode == 1
    assert "`demo` extra" in done.stderr


def test_the_demo_on_the_newest_home_assistant(source, tmp_path):
    """It copies in the integration's folder as HACS does, and fails on a warning about it."""
    report = Environment(tmp_path, sys.executable, f"ws28xx[demo] @ {source}").run(
        "demo", "--check"
    )
    print(report)
    assert "5 of 5 strips are right" in report

    # Guard against a dependency of ours holding Home Assistant back.
    resolve = (UV, "pip", "compile", "--python", sys.executable, "--no-deps", "-")
    newest = re.search(r"(?m)^homeassistant==(\S+)", run(*resolve, input="homeassistant"))[1]
    assert f"Home Assistant {newest} " in report
