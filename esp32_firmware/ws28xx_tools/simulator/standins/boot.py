"""Turn the unix port into a board, then start it as the ESP32 port does."""

import gc
import json
import os
import sys

from . import (
    clock,
    collector,
    contacts,
    esp32,
    flash,
    kinds,
    link,
    machine,
    memory,
    network,
    radio,
    remote,
    runtime,
    soc,
    sockets,
    spi,
    system,
)

_ballast = b""


def power_up() -> None:
    global _ballast
    board = json.loads(os.getenv("WS28XX_BOARD") or "")
    for name, value in board["soc"].items():
        setattr(soc, name, bytes(value) if isinstance(value, list) else value)
    memory.chip = board["memory"]
    remote.names.update(
        memory_figures=memory.figures, live_bytes=memory.live_bytes, hurry=memory.hurry
    )
    remote.connect(board["request_pipe"])
    sockets.host, network.address = board["host"], board["address"]
    sockets.ports = dict(board["ports"])
    flash.steps_until_power_cut = board["flash_steps"]
    link.connect(board["event_pipe"])
    contacts.connect(board["contact_pipe"])
    radio.connect(board["radio_pipe"])
    stepped, heap_bytes = board["stepped"], board["heap_bytes"]
    first_ms, first_us = board["ticks_ms"], board["ticks_us"]
    del board
    if memory.TRUE:
        _install()
        memory.open_heap(first_ms)
        clock.start(stepped, first_ms, first_us)
        clock.follow_host_ms()
        link.send(kinds.BOOT)
        return

    # asyncio's C half reads the host's clock, so its Python half must bind to that one too.
    # On a board asyncio is the firmware's cost, so it is not counted in the stand-ins' share.
    asyncio_bytes = -memory.live_bytes()
    if not stepped:
        __import__("asyncio")
        __import__("asyncio.stream")
    asyncio_bytes += memory.live_bytes()

    _install()
    own_bytes = memory.live_bytes() - asyncio_bytes
    _ballast = bytes(max(0, gc.mem_free() + asyncio_bytes - heap_bytes))
    clock.start(stepped, first_ms, first_us)
    link.send(kinds.BOOT, 0, 0, own_bytes, memory.live_bytes() - asyncio_bytes)


def _install() -> None:
    sys.modules.update(
        time=clock, os=system, machine=machine, esp32=esp32, network=network, socket=sockets
    )
    sys.modules.update(gc=collector, micropython=runtime)
    machine.SPI = spi.SPI  # type: ignore[attr-defined]
    sys.path[:] = ["", ".frozen", "/lib"]
    flash.mount()


def _run(path: str, names: "dict[str, object]") -> bool:
    """Give whether the file is missing, or has ended without an exception."""
    try:
        os.stat(path)
    except OSError:
        return True
    try:
        memory.as_firmware(execfile, path, names)  # noqa: F821
    except SystemExit:
        link.send(kinds.SOFT_RESET)
        machine.reset()  # a soft reset runs main.py again
    except BaseException as error:
        sys.print_exception(error)
        return False
    return True


def run_main() -> None:
    names = memory.as_firmware(dict, {"__name__": "__main__"})
    if _run("boot.py", names):
        _run("main.py", names)
    runtime.kbd_intr(-1)
    while True:
        link.send(kinds.AT_PROMPT)
        clock.sleep_ms(1000)
