"""Runs a simulated board: its power, its resets and its watchdog."""

import contextlib
import json
import os
import select
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self

from ws28xx_tools import firmware
from ws28xx_tools.capture.vcd_writer import VcdWriter
from ws28xx_tools.errors import UserError
from ws28xx_tools.simulator import flash_folder, multicast, networks, ports
from ws28xx_tools.simulator.events import Event, EventReader
from ws28xx_tools.simulator.interpreter import find_interpreter, true_memory_interpreter
from ws28xx_tools.simulator.line_map import LineMap
from ws28xx_tools.simulator.options import Options
from ws28xx_tools.simulator.process import BoardProcess, PinChange, compile_standins
from ws28xx_tools.simulator.rig import Rig
from ws28xx_tools.simulator.socs import SOCS
from ws28xx_tools.simulator.standins import kinds
from ws28xx_tools.simulator.true_memory.chips import MEMORIES
from ws28xx_tools.simulator.true_memory.figures import ABORT_LINE, GROWTH_LINE, Figures

API_PORT = 6053
DDP_PORT = 4048
_HTTP_PORT, _DNS_PORT = 80, 53
_CTRL_C = 3
_LOOPBACK = "127.0.0.1"
# An ESP32's doubled heap. With 64-bit words, the firmware's objects are far larger.
HEAP_KB = {32: 110, 64: 400}

_POWER_ON_RESET, _HARD_RESET, _WATCHDOG_RESET, _SOFT_RESET = 1, 2, 3, 5
_FAILED_STARTS = 3
_SETTLE_INTERVAL_S = 0.002
_IDLE_INTERVAL_S = 0.1


class BoardError(Exception):
    """A request failed in the board, or the board stopped before it answered."""


class Simulation:
    """A board that is off until `power_on`. Hold `changed` while reading `rig`."""

    def __init__(self, options: Options, new_settings: Callable[[], Mapping[str, Any]]) -> None:
        self.options = options
        self.changed = threading.Condition()
        self.on_console: Callable[[str], None] | None = None
        self.on_serial: Callable[[bytes], None] | None = None
        """Gets all that the board writes to its serial port, as it comes."""
        self.hotspot: tuple[str, str] | None = None
        """The name and key of the board's own network, on which `http_port` and `dns_port` are."""
        self.supply_ma = options.supply_ma
        self.console: deque[str] = deque(maxlen=2000)
        self.powered = self.listening = self.at_prompt = False
        self.boots = 0
        self.standin_bytes = 0
        """The heap that the stand-ins use."""
        self.reserved_bytes = 0
        """That, and their ballast: all of `gc.mem_alloc()` that is not the firmware's."""
        self.memory_faults: list[str] = []
        """The console's lines about an abort, or a heap that grew past its first doubling."""
        self.interpreter = (
            true_memory_interpreter()
            if options.true_memory
            else find_interpreter(options.micropython)
        )
        self.pin_levels: dict[int, int | None] = {}
        """Where `drive_pins` has left each pin. It stays so through a restart."""
        self._access_point_up = True
        self._networks = options.networks
        self._interrupt_byte = _CTRL_C
        self._process: BoardProcess | None = None
        self._thread: threading.Thread | None = None
        self._reply: bytes | None = None
        self._line_map: LineMap | None = None
        self._reset_cause = _POWER_ON_RESET
        self._rtc_memory = b""
        self._watchdog_deadline_s: float | None = None
        self.host_minus_board_ns: int | None = None
        """Added to a time of this run, it gives `time.monotonic_ns()`."""
        with contextlib.ExitStack() as stack:
            self._work = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ws28xx-")))
            reservation = ports.Reservation(options.host, options.port)
            stack.callback(reservation.close)
            self.port = reservation.port
            self._address = multicast.own_address(options.host) if options.announce else _LOOPBACK
            self.ddp_port = ports.free_udp_port(options.host, options.ddp_port)
            http = stack.enter_context(contextlib.closing(ports.Reservation(options.host, 0)))
            self.http_port, self.dns_port = http.port, ports.free_udp_port(options.host, 0)
            self.flash = (options.flash or self._work / "flash").absolute()
            stack.enter_context(flash_folder.locked(self.flash))
            own_mac = flash_folder.prepare(
                self.flash, self.interpreter.arch, new_settings, options.unclaimed
            )
            self.mac = options.mac or own_mac
            compile_standins(self._work, self.interpreter.arch, options.stepped_program)
            self.rig = Rig(options.physical, _open_capture(options.capture), options.history)
            self.rig.tolerated = options.tolerated
            stack.callback(self.rig.close)
            self._cleanup = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.power_off()
        self._cleanup.close()

    def gave_up(self, boots_before: int) -> bool:
        """Whether the board, started after that many boots, will not come to listen."""
        return not self.powered or self.at_prompt or self.boots > boots_before + _FAILED_STARTS

    def power_on(self, cut_after_flash_steps: int | None = None) -> None:
        self.power_off()
        with self.changed:
            self.powered = True
            self._reset_cause, self._rtc_memory = _POWER_ON_RESET, b""
            self.rig.reset_board()
            self.rig.power_on()
            self._start(cut_after_flash_steps)
        self._thread = threading.Thread(target=self._supervise, name="simulation", daemon=True)
        self._thread.start()

    def power_off(self) -> None:
        with self.changed:
            self.powered = False
            if self._process:
                self._process.kill()
        if self._thread:
            self._thread.join()
            self._thread = None

    def switch_access_point(self, up: bool) -> None:
        with self.changed:
            self._access_point_up = up
            self.set_networks(self._networks)

    def set_networks(self, in_range: networks.Networks) -> None:
        with self.changed:
            self._networks = in_range
            if self._process:
                self._process.set_networks(networks.encode(in_range, self._access_point_up))

    def drive_pins(self, *changes: PinChange) -> None:
        """Change input pins from outside, one after the other, on the board's clock."""
        with self.changed:
            self.pin_levels |= {pin: level for pin, level, _ in changes}
            if self._process:
                self._process.drive_pins(changes)

    def serial_write(self, data: bytes) -> None:
        """Type into the board's serial port. Byte 3 is Ctrl-C, unless the firmware says not."""
        if process := self._process:
            process.serial_write(data, self._interrupt_byte)

    def expire_watchdog(self) -> None:
        """Skip the wait for a watchdog that is running and that nobody feeds."""
        with self.changed:
            self._watchdog_deadline_s = self._watchdog_deadline_s and time.monotonic()

    def call(self, function: str, *arguments: object, timeout_s: float = 300) -> Any:
        """Call a function of `standins.remote.names` in the board, and give its value."""
        with self.changed:
            process, self._reply = self._process, None
        if process:
            process.request(json.dumps([function, *arguments], ensure_ascii=False).encode())
        with self.changed:
            self.changed.wait_for(
                lambda: self._reply is not None or not process or self._process is not process,
                timeout_s,
            )
            if self._reply is None:
                raise BoardError("\n".join(["The board did not answer", *self.console]))
            reply = json.loads(self._reply)
        if "error" in reply:
            raise BoardError(LineMap.of_flash(self.flash)(reply["error"]))
        return reply["value"]

    def memory(self) -> Figures:
        """With true memory only."""
        return Figures.from_board(*self.call("memory_figures"))

    def _start(self, cut_after_flash_steps: int | None = None) -> None:
        options = self.options
        for name in firmware.SETTINGS_FILES:
            with contextlib.suppress(OSError):
                if self.rig.follow_settings((self.flash / name).read_bytes()):
                    break
        memory = MEMORIES[options.soc]
        board = {
            "memory": asdict(memory.with_psram() if options.psram else memory),
            "soc": asdict(SOCS[options.soc])
            | {
                "mac": list(self.mac),
                "reset_cause": self._reset_cause,
                "rtc_memory": list(self._rtc_memory),
            },
            "host": options.host,
            "address": self._address,
            "ports": [
                (API_PORT, self.port),
                (DDP_PORT, self.ddp_port),
                (_HTTP_PORT, self.http_port),
                (_DNS_PORT, self.dns_port),
            ],
            "heap_bytes": (options.heap_kb or HEAP_KB[self.interpreter.bits]) * 1024,
            "stepped": options.stepped_program is not None,
            "ticks_ms": options.ticks_ms,
            "ticks_us": options.ticks_us,
            "flash_steps": cut_after_flash_steps,
        }
        self._reset_cause = _HARD_RESET  # unless the watchdog ends this run
        self._interrupt_byte, self._line_map = _CTRL_C, None
        in_range = networks.encode(self._networks, self._access_point_up)
        levels = [(pin, level, 0) for pin, level in self.pin_levels.items()]
        self._process = BoardProcess(
            self.interpreter, self._work, self.flash, board, in_range, levels
        )

    def _supervise(self) -> None:
        while process := self._process:
            try:
                self._follow(process)
            except BaseException:
                self.powered = False  # so that nobody waits for a board that nothing watches
                raise
            finally:
                with self.changed:
                    process.close()
                    self._process = self._watchdog_deadline_s = self.host_minus_board_ns = None
                    self.listening = self.at_prompt = False
                    self.hotspot = None
                    if self._reset_cause == _POWER_ON_RESET:  # a brownout
                        self._rtc_memory = b""
                        self.rig.power_off()
                        self.rig.power_on()
                    if self.powered:
                        self.rig.reset_board()
                        self._start()
                    else:
                        self.rig.power_off()
                    self.changed.notify_all()

    def _follow(self, process: BoardProcess) -> None:
        """Pass one run's events and output on, until it ends."""
        reader = EventReader(self.rig.now_ns + 1000)
        open_pipes = [process.events, process.console]
        unfinished_line = b""
        boots_before = self.boots
        while open_pipes:
            interval_s = _SETTLE_INTERVAL_S if self.rig.busy else _IDLE_INTERVAL_S
            ready, _, _ = select.select(open_pipes, [], [], interval_s)
            with self.changed:
                for pipe in ready:
                    data = os.read(pipe, 1 << 18)
                    if not data:
                        open_pipes.remove(pipe)
                    elif pipe == process.events:
                        for event in reader.read(data):
                            self._handle(event)
                    else:
                        if self.on_serial:
                            self.on_serial(data)
                        *lines, unfinished_line = (unfinished_line + data).split(b"\n")
                        for line in lines:
                            self._print(line.decode(errors="replace").rstrip("\r"))
                if not self.options.stepped_program:
                    self._pass_time(process, idle=not ready)
                self._check_supply(process)
                self.changed.notify_all()
        if self.boots == boots_before:
            self.powered = False  # MicroPython itself failed, and would again

    def _handle(self, event: Event) -> None:
        lag_ns = time.monotonic_ns() - event.time_ns
        self.host_minus_board_ns = min(lag_ns, self.host_minus_board_ns or lag_ns)
        self.rig.handle(event)
        if event.kind == kinds.BOOT:
            self.boots += 1
            self.standin_bytes, self.reserved_bytes = event.values[:2]
        elif event.kind == kinds.LISTENING:
            self.listening = True
        elif event.kind == kinds.WATCHDOG:
            self._watchdog_deadline_s = time.monotonic() + event.values[0] / 1000
        elif event.kind == kinds.RTC_MEMORY:
            self._rtc_memory = event.payload
        elif event.kind == kinds.POWER_CUT:
            self.powered = False
        elif event.kind == kinds.AT_PROMPT:
            self.at_prompt, self.listening = True, False
        elif event.kind == kinds.HOTSPOT:
            name_and_key = json.loads(event.payload)
            self.hotspot = name_and_key and tuple(name_and_key)
        elif event.kind == kinds.RAW_UDP and self.options.announce:
            multicast.send(event.payload, self._address, API_PORT, self.port)
        elif event.kind == kinds.SOFT_RESET:
            self._reset_cause = _SOFT_RESET
        elif event.kind == kinds.INTERRUPT_BYTE:
            self._interrupt_byte = event.values[0]
        elif event.kind == kinds.REPLY:
            self._reply = event.payload

    def _pass_time(self, process: BoardProcess, idle: bool) -> None:
        if idle and self.host_minus_board_ns is not None:
            self.rig.settle(time.monotonic_ns() - self.host_minus_board_ns)
        if self._watchdog_deadline_s and time.monotonic() > self._watchdog_deadline_s:
            self._print("The watchdog was not fed, and resets the board")
            self._reset_cause, self._watchdog_deadline_s = _WATCHDOG_RESET, None
            process.kill()

    def _check_supply(self, process: BoardProcess) -> None:
        """The port reports a brownout as a power-on."""
        if self.supply_ma is None or self._reset_cause == _POWER_ON_RESET:
            return
        if self.rig.current_ma > self.supply_ma:
            self._print("Brownout detector was triggered")
            self._reset_cause = _POWER_ON_RESET
            process.kill()

    def _print(self, line: str) -> None:
        if line.startswith('  File "'):
            self._line_map = self._line_map or LineMap.of_flash(self.flash)
            line = self._line_map(line)
        self.console.append(line)
        if line.startswith(ABORT_LINE) or (line.startswith(GROWTH_LINE) and not self.options.psram):
            self.memory_faults.append(line)
        if self.on_console:
            self.on_console(line)


def _open_capture(path: Path | None) -> VcdWriter | None:
    try:
        return VcdWriter(path) if path else None
    except OSError as error:
        raise UserError(f"Cannot write {path}: {error.strerror}") from None
