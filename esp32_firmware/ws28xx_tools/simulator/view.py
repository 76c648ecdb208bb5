"""Serves the live view: a page at `/`, what the chips show, and the inputs to press."""

import json
import socket
import threading
from dataclasses import asdict
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from ws28xx_tools.simulator import ports
from ws28xx_tools.simulator.rig import Rig
from ws28xx_tools.simulator.simulation import Simulation
from ws28xx_tools.simulator.strip import VirtualStrip

_PAGE = Path(__file__).with_name("view.html")


def snapshot(simulation: Simulation) -> dict[str, Any]:
    with simulation.changed:
        rig = simulation.rig
        newest_of_each_kind = {(fault.pin, fault.kind): fault for fault in rig.faults}
        return {
            "format": 1,
            "name": rig.name,
            "soc": simulation.options.soc,
            "listening": simulation.listening,
            "strips": [_describe(strip, rig) for strip in rig.strips],
            "inputs": [
                asdict(it) | {"active": simulation.pin_levels.get(it.pin) == it.active_level}
                for it in rig.inputs
            ],
            "violations": [str(fault) for fault in newest_of_each_kind.values()],
        }


def _describe(strip: VirtualStrip, rig: Rig) -> dict[str, Any]:
    wiring = strip.wiring
    return {
        "name": wiring.name,
        "pin": wiring.pin,
        "chip": wiring.chip,
        "chip_name": wiring.sheet.name,
        "bits": wiring.sheet.channel_bits,
        "powered": strip.powered,
        "dead": wiring.dead,
        "pixels": strip.levels.tolist(),
        "gain": strip.gain,
        "frames": strip.frame_count,
        "fps": strip.frames_in_last_second(rig.now_ns),
        "violations": rig.fault_counts.get(wiring.pin, 0),
        "timing": {kind: asdict(tally) for kind, tally in strip.decoder.tallies.items()},
    }


class View(ThreadingHTTPServer):
    """Serves from a thread of its own, until it is closed."""

    def __init__(self, simulation: Simulation, port: int) -> None:
        host = simulation.options.host
        bound = ports.bind(host, port, socket.SOCK_STREAM, "--view-port")
        super().__init__((host, port), _Handler, bind_and_activate=False)
        self.socket.close()
        self.socket = bound
        self.server_activate()
        self.simulation = simulation
        self.url = f"http://{host}:{bound.getsockname()[1]}/"
        self._thread = threading.Thread(target=self.serve_forever, args=(0.05,), name="view")
        self._thread.start()

    def server_close(self) -> None:
        self.shutdown()
        self._thread.join()
        super().server_close()

    def handle_error(self, request: object, client_address: object) -> None:
        """Say nothing: browsers hang up whenever they like."""


class _Handler(BaseHTTPRequestHandler):
    server: View
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    timeout = 10

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if path == "/":
            self._send("text/html; charset=utf-8", _PAGE.read_bytes())
        elif path == "/state.json":
            state = snapshot(self.server.simulation)
            self._send("application/json", json.dumps(state, separators=(",", ":")).encode())
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_PUT(self) -> None:
        """Not POST, which any other site's page could send from the same browser."""
        simulation = self.server.simulation
        for wired in simulation.rig.inputs:
            for state in ("on", "off"):
                if self.path == f"/inputs/{wired.pin}/{state}":
                    simulation.drive_pins((wired.pin, wired.level(state == "on"), 0))
                    self._send("application/json", b"{}")
                    return
        self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, content_type: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Keep the console for the board."""
