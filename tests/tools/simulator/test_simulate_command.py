"""`ws28xx simulate` as a user runs it: a process of its own, with the shipped firmware."""

import asyncio
import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import psutil
import pytest
from aioesphomeapi import APIClient

from tests.support.board_base import KEY
from tests.support.micropython import program
from ws28xx_tools import cli

CONFIG = f"""
name: Desk <b>&
api_key: {KEY}
strips:
  - {{name: Shelf, pin: 16, chip: WS2813A, pixels: 3, gamma: 1.0, relay: {{pin: 4, settle_ms: 20}}}}
  - {{name: Under, pin: 17, chip: ws2812b, pixels: 2, gamma: 1.0}}
"""

EVERY_KEY_BUT_THE_API_KEY = """
name: Living room
wifi: {ssid: Home, password: "..."}
ddp: false
strips:
  - name: Shelf
    pin: 16
    chip: ws2812b
    pixels: 60
    color_order: grb
    gamma: 2.2
    white_balance: [1.0, 1.0, 1.0]
    reverse: false
    skip: 0
    dead_pixels: []
    max_current_ma: 2000
    voltage: 5
    gain: [31, 31, 31]
    relay: {pin: 4, settle_ms: 300, inverted: false}
    power_on: restore
    segments:
      - {name: Left, start: 0, length: 30, reverse: false}
"""


class Simulator:
    def __init__(self, process):
        self.process = process
        self.output = ""
        while "listening" not in self.output:
            line = process.stdout.readline()
            assert line, self.output
            self.output += line
        self.host, port = re.search(r"listening on (.+):(\d+)", self.output).groups()
        self.port = int(port)
        self.view = re.search(r"Live view: (\S+)", self.output)[1]

    def get(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(self.view + path) as answer:
            return answer.read().decode()

    def state(self):
        return json.loads(self.get("state.json"))

    async def light(self, name, pixels, key=KEY, **command):
        """Command a light, and wait until the view has these pixels. Give the board's MAC."""
        client = APIClient(self.host, self.port, None, noise_psk=key)
        await client.connect()
        entities, _ = await client.list_entities_services()
        light = next(entity for entity in entities if entity.name == name)
        client.light_command(light.key, state=True, brightness=1, transition_length=0, **command)
        async with asyncio.timeout(60):
            while pixels not in [strip["pixels"] for strip in self.state()["strips"]]:
                await asyncio.sleep(0.02)
        mac = (await client.device_info()).mac_address
        await client.disconnect()
        return mac

    def stop(self, signal_number=signal.SIGINT):
        self.process.send_signal(signal_number)
        assert self.process.wait(60) == 0
        self.output += self.process.stdout.read()
        assert "Traceback" not in self.output


def start(*arguments):
    ports = ["--port", "0", "--ddp-port", "0", "--view-port", "0"]
    command = [sys.executable, "-m", "ws28xx_tools", "simulate", *ports, *map(str, arguments)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, process_group=0
    )


@contextlib.contextmanager
def simulate(*arguments):
    with start(*arguments) as process:
        try:
            yield Simulator(process)
        finally:
            process.terminate()


@pytest.fixture
def config(tmp_path):
    path = tmp_path / "board.yaml"
    path.write_text(CONFIG)
    return path


def accepts_connections(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM])
async def test_a_signal_cuts_the_power_and_completes_the_capture(config, signal_number, capsys):
    capture = config.with_name("pins.vcd")
    with simulate("--config", config, "--capture", capture) as simulator:
        assert simulator.host == "127.0.0.1"
        await simulator.light("Shelf", [[255, 0, 51]] * 3, rgb=(1, 0, 0.2))
        simulator.stop(signal_number)
    assert KEY not in simulator.output
    assert "Violation" not in simulator.output
    assert not accepts_connections(simulator.port)
    text = capture.read_text()
    assert "$timescale 1 ns $end" in text
    assert re.findall(r"\$var wire 1 \S+ (\S+) \$end", text) == ["gpio4", "gpio16", "gpio17"]
    times = [int(time_ns) for time_ns in re.findall(r"(?m)^#(\d+)$", text)]
    assert times == sorted(set(times))
    assert times[-1] - times[-2] >= 300_000
    assert cli.main(["check", str(capture), "--chip", "ws2813a", "--pin", "16"]) == 0
    assert "#ff0033" in capsys.readouterr().out


def test_ctrl_c_while_the_firmware_compiles_is_a_clean_exit_too(tmp_path):
    with start("--state", tmp_path) as process:
        assert "New API key" in process.stdout.readline()
        while not psutil.Process(process.pid).children():
            assert process.poll() is None
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does: to mpy-cross as well
        assert process.wait(60) == 0, process.stdout.read()


async def test_settings_with_no_key_get_one_that_is_shown_and_kept(config, tmp_path):
    config.write_text(EVERY_KEY_BUT_THE_API_KEY)
    options = "--config", config, "--state", tmp_path / "flash", "--soc", "ESP32-S3"
    with simulate(*options) as simulator:
        key = re.search(r"API key: (\S+)", simulator.output)[1]
        await simulator.light("Left", [[255, 0, 0]] * 30 + [[0, 0, 0]] * 30, key, rgb=(1, 0, 0))
        simulator.stop()
    with simulate(*options) as simulator:
        await simulator.light("Shelf", [[0, 0, 255]] * 60, key, rgb=(0, 0, 1), effect="None")
        simulator.stop(signal.SIGTERM)


async def test_a_used_flash_keeps_its_settings_its_light_and_its_mac(config, tmp_path, capsys):
    state = tmp_path / "new" / "flash"
    with simulate("--config", config, "--state", state) as simulator:
        mac = await simulator.light("Under", [[0, 255, 0]] * 2, rgb=(0, 1, 0))
        async with asyncio.timeout(60):
            while not (state / "state.bin").exists():
                await asyncio.sleep(0.05)
        simulator.stop()
    config.write_text(CONFIG.replace("Under", "Other"))
    # Another word size needs the firmware flashed again, which must lose nothing either.
    with simulate("--config", config, "--state", state, "--micropython", program(32)) as simulator:
        assert cli.main(["simulate", "--state", str(state), "--port", "0"]) == 1
        assert f"Another simulator is running on {state}" in capsys.readouterr().err
        assert "keeps its own settings" in simulator.output
        assert await simulator.light("Under", [[0, 255, 0]] * 2) == mac


async def test_with_no_settings_it_makes_a_strip_and_shows_the_key():
    with simulate("--soc", "esp32c3", "--mac", "02:00:00:AB:CD:EF") as simulator:
        key = re.search(r"API key: (\S+)", simulator.output)[1]
        mac = await simulator.light("Strip", [[0, 0, 255]] * 60, key, rgb=(0, 0, 1))
        assert mac.lower() == "02:00:00:ab:cd:ef"


async def test_strips_can_differ_from_their_settings(config):
    faults = "--dead", "16:1", "--wired", "GPIO17:chip=WS2815-MINI,pixels=3"
    with simulate("--config", config, *faults) as simulator:
        await simulator.light("Shelf", [[255, 0, 0], [0, 0, 0], [255, 0, 0]], rgb=(1, 0, 0))
        await simulator.light("Under", [[0, 255, 0], [0, 255, 0], [0, 0, 0]], rgb=(1, 0, 0))
        state = simulator.state()
        assert state["name"] == "Desk <b>&"
        assert [bool(strip["violations"]) for strip in state["strips"]] == [False, True]
        assert "<canvas" in simulator.get("")
        simulator.stop()
    assert simulator.output.count("T1L is 600 ns; the WS2815-MINI needs 220 to 420 ns") == 1


def test_the_board_does_not_outlive_a_killed_simulator():
    with simulate() as simulator:
        simulator.process.kill()
    deadline = time.monotonic() + 60
    while accepts_connections(simulator.port):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--port", "{busy}"], "Choose another with --port"),
        (["--view-port", "{busy}"], "Choose another with --view-port"),
        (["--state", "{folder}"], "holds other files"),
        (["--state", "{config}"], "Cannot use"),
        (["--config", "{folder}/absent.yaml"], "absent.yaml"),
        (["--config", "{config}", "--soc", "esp32c3"], "GPIO16"),
        (["--capture", "{folder}/absent/pins.vcd"], "Cannot write"),
        (["--micropython", "{folder}/absent"], "Cannot run"),
        (["--micropython", sys.executable], "does not answer as MicroPython"),
        (["--heap-kb", "16"], "does not start"),
        (["--port", "65536"], "not a number from 0 to 65535"),
        (["--dead", "3"], "not of the form"),
        (["--wired", "4:chip=ws9"], "ws2812b"),
    ],
)
def test_a_mistake_is_named(config, arguments, message, capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        names = {"busy": busy.getsockname()[1], "folder": config.parent, "config": config}
        words = [word.format(**names) for word in ["--port", "0", "--view-port", "0", *arguments]]
        try:
            status = cli.main(["simulate", *words])
        except SystemExit as refusal:
            status = refusal.code
    output = capsys.readouterr()
    assert status
    assert message in output.err
    assert "listening" not in output.out
    assert [path.name for path in config.parent.iterdir()] == ["board.yaml"]
