"""`ws28xx simulate`: the firmware on this computer, with virtual strips and a live view."""

import argparse
import contextlib
import re
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ws28xx_tools import firmware, settings_file, terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.simulator import flash_folder, ports
from ws28xx_tools.simulator.options import Options
from ws28xx_tools.simulator.rig import Fault
from ws28xx_tools.simulator.simulation import API_PORT, DDP_PORT, HEAP_KB, Simulation
from ws28xx_tools.simulator.socs import SOCS
from ws28xx_tools.simulator.view import View
from ws28xx_tools.wire.datasheets import chip_id, color_order

VIEW_PORT = 8028
_FIRST_SETTINGS = {
    "name": "Simulated board",
    "strips": [{"name": "Strip", "pin": 4, "chip": "ws2812b", "pixels": 60}],
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    port = _number_between(0, 65535)
    add("--config", type=Path, metavar="FILE", help="settings for an empty flash, YAML or JSON")
    add("--state", type=Path, metavar="DIR", help="the board's flash (default: not kept)")
    add("--unclaimed", action="store_true", help="an empty flash gets no key, and waits for one")
    add("--port", type=port, metavar="N", default=API_PORT, help="the API's (default: 6053)")
    add("--ddp-port", type=port, metavar="N", help="DDP's (default: 4048, if free)")
    add("--view-port", type=port, metavar="N", help="the live view's (default: 8028, if free)")
    add("--capture", type=Path, metavar="FILE.vcd", help="record every output pin")
    add("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    add("--soc", type=firmware.soc_id, choices=SOCS, default="esp32", help="default: esp32")
    add("--mac", type=_mac, help="the board's MAC (default: kept with --state, else random)")
    add(
        "--dead",
        type=_dead_chips,
        action="append",
        default=[],
        metavar="PIN:INDEX,...",
        help="chips that have failed, counted from 0",
    )
    add(
        "--wired",
        type=_wired_strip,
        action="append",
        default=[],
        metavar="PIN:KEY=VALUE,...",
        help="where a strip differs from its settings: chip, pixels, color_order or backup=no",
    )
    add("--micropython", metavar="PROGRAM", help="another build of MicroPython's unix port")
    add(
        "--heap-kb",
        type=_number_between(16, 65536),
        metavar="N",
        help=f"the firmware's heap (default: {HEAP_KB[32]} on 32 bits, {HEAP_KB[64]} on 64)",
    )
    add(
        "--true-memory",
        action="store_true",
        help="the growing heap and ESP-IDF memory of --soc (in a checkout, after scripts/setup)",
    )
    add("--psram", action="store_true", help="with --true-memory: a board with 2 MB of PSRAM")
    parser.epilog = "A port of 0 picks a free one. Ctrl-C is a power cut."


def run(args: argparse.Namespace) -> int:
    if args.true_memory and (args.micropython or args.heap_kb):
        raise UserError("--true-memory has its own MicroPython and heap. Leave the others out")
    if args.psram and not args.true_memory:
        raise UserError("--psram needs --true-memory")
    if args.state and flash_folder.is_used(args.state):
        unused = f", so {args.config} is not read" if args.config else ""
        print(f"{args.state} keeps its own settings and API key, in settings.json{unused}")
    with _catch_signals() as stop:
        try:
            _simulate(args, stop)
        except UserError:
            if not stop.is_set():  # Ctrl-C also reaches the compiler, which then fails.
                raise
    return 0


def _simulate(args: argparse.Namespace, stop: threading.Event) -> None:
    with (
        Simulation(_options(args), lambda: _new_settings(args)) as simulation,
        _open_view(simulation, args.view_port) as view,
    ):
        simulation.on_console = lambda line: _say(f"[board] {line}")
        simulation.rig.on_fault = _FaultPrinter()
        print(f"Live view: {view.url}")
        print(f"DDP, if the settings allow it: UDP port {simulation.ddp_port}")
        simulation.power_on()
        _watch(simulation, stop)
    if violations := sum(simulation.rig.fault_counts.values()):
        _say(f"Violations in this run: {violations}")


@contextlib.contextmanager
def _catch_signals() -> Iterator[threading.Event]:
    caught = threading.Event()
    numbers = signal.SIGINT, signal.SIGTERM
    handlers = [signal.signal(number, lambda *_: caught.set()) for number in numbers]
    try:
        yield caught
    finally:
        for number, handler in zip(numbers, handlers, strict=True):
            signal.signal(number, handler)


def _watch(simulation: Simulation, stop: threading.Event) -> None:
    """Announce each time that the board comes up, until a signal comes or it never will."""
    announced_boot = 0
    while not stop.is_set():
        with simulation.changed:
            if simulation.listening and announced_boot != simulation.boots:
                announced_boot = simulation.boots
                _say(f"The board is listening on {simulation.options.host}:{simulation.port}")
            if simulation.gave_up(announced_boot):
                raise UserError("The firmware does not start. Its messages are above")
            simulation.changed.wait(0.1)


def _options(args: argparse.Namespace) -> Options:
    physical: dict[int, dict[str, Any]] = {}
    for pin, differences in (*args.wired, *args.dead):
        physical.setdefault(pin, {}).update(differences)
    # The board runs in another working directory.
    program = args.micropython and (shutil.which(args.micropython) or args.micropython)
    return Options(
        soc=args.soc,
        micropython=program and str(Path(program).absolute()),
        heap_kb=args.heap_kb,
        true_memory=args.true_memory,
        psram=args.psram,
        flash=args.state,
        mac=args.mac,
        host=args.host,
        port=args.port,
        ddp_port=_ddp_port(args),
        announce=True,
        unclaimed=args.unclaimed,
        capture=args.capture,
        physical=physical,
    )


def _new_settings(args: argparse.Namespace) -> dict[str, Any]:
    if args.config:
        settings = settings_file.load(args.config, args.soc)
    else:
        settings = settings_file.checked(_FIRST_SETTINGS, args.soc)
    if not (settings.get("api_key") or args.unclaimed):
        settings["api_key"] = settings_file.new_key()
        print(f"New API key: {settings['api_key']}")
    return settings


def _ddp_port(args: argparse.Namespace) -> int:
    if args.ddp_port is None:
        with contextlib.suppress(UserError):
            return ports.free_udp_port(args.host, DDP_PORT)
    return args.ddp_port or 0


def _open_view(simulation: Simulation, port: int | None) -> View:
    if port is None:
        with contextlib.suppress(UserError):
            return View(simulation, VIEW_PORT)
    return View(simulation, port or 0)


def _say(line: str) -> None:
    """Print from any thread. The board carries on when nobody reads any more."""
    try:
        sys.stdout.write(f"{line}\n")
    except BrokenPipeError:
        terminal.discard_output()


class _FaultPrinter:
    """Prints the first violation of each kind on each pin, since most recur in every frame."""

    def __init__(self) -> None:
        self._seen: set[tuple[int, str]] = set()

    def __call__(self, fault: Fault) -> None:
        if (fault.pin, fault.kind) not in self._seen:
            self._seen.add((fault.pin, fault.kind))
            _say(f"Violation: {fault}")


def _number_between(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"'{text}' is not a number from {least} to {most}")
        return int(text)

    return parse


def _mac(text: str) -> bytes:
    digits = re.sub("[:-]", "", text)
    if not re.fullmatch("[0-9a-fA-F]{12}", digits):
        raise argparse.ArgumentTypeError(f"'{text}' is not a MAC such as 02:00:00:12:34:56")
    return bytes.fromhex(digits)


def _pin_and_items(text: str, example: str) -> tuple[int, list[str]]:
    if not (match := re.fullmatch(r"(?:gpio)?(\d\d?):(.+)", text.lower())):
        raise argparse.ArgumentTypeError(f"'{text}' is not of the form {example}")
    return int(match[1]), match[2].split(",")


def _dead_chips(text: str) -> tuple[int, dict[str, Any]]:
    pin, items = _pin_and_items(text, "16:3,20")
    return pin, {"dead": [_number_between(0, 65535)(item) for item in items]}


def _wired_strip(text: str) -> tuple[int, dict[str, Any]]:
    pin, items = _pin_and_items(text, "16:pixels=80,color_order=rgb")
    parsers: dict[str, Callable[[str], object]] = {
        "chip": chip_id,
        "pixels": _number_between(1, 65535),
        "color_order": color_order,
        "backup": _yes_or_no,
    }
    differences = {}
    for key, _, value in (item.partition("=") for item in items):
        if key not in parsers:
            raise argparse.ArgumentTypeError(f"'{key}' is none of {', '.join(parsers)}")
        differences[key] = parsers[key](value)
    return pin, differences


def _yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        raise argparse.ArgumentTypeError(f"'{text}' is neither yes nor no")
    return text == "yes"
