"""The rows about memory: the heap on 32-bit MicroPython, and the size of the machine code."""

import asyncio
import bisect
import importlib.util
import sys
import tempfile
from pathlib import Path
from unittest import mock

from aioesphomeapi import APIConnectionError

from tests.benchmarks import rv32
from tests.benchmarks.rows import Row
from tests.board.api.clients import Client
from tests.support.board_base import strip
from tests.support.simulated_board import SimulatedBoard
from ws28xx_tools import firmware

HEAP_KB = 100


async def _use(board):
    """Two clients connect as the integration does and try effects. Gives the live bytes then."""
    async with Client(board) as first, Client(board) as second:
        for client in first, second:
            for action in ("describe", "get_settings", "get_hardware", "status"):
                await client.call(action)
        for effect in ("Aurora", "Comet", "Rainbow", "Fire"):
            await first.call("set_light", light="Strip", on=True, effect=effect, transition_ms=0)
        shown = board.strip().frame_count
        await board.until(lambda: board.strip().frame_count > shown + 30)
        assert second.state("Strip").effect == "Fire"
        assert not (await second.call("status"))["notices"]
        assert board.boots == 1 and not first.stops and not second.stops, board.console
        # Garbage that a stale pointer holds comes and goes, so take the least of a few looks.
        return min([await asyncio.to_thread(board.live_bytes) for _ in range(3)])


def _live_bytes(pixels, heap_kb):
    with SimulatedBoard([strip(pixels=pixels)], bits=32, heap_kb=heap_kb, history=10) as board:
        return asyncio.run(_use(board)), board.simulation.standin_bytes


def _runs(pixels):
    try:
        _live_bytes(pixels, HEAP_KB)
    except AssertionError, KeyError, TimeoutError, ConnectionError, APIConnectionError:
        return False
    return True


def _most_pixels():
    """The longest strip, in steps of 64 pixels, on which `_use` works with a board's heap."""
    return 64 * bisect.bisect(range(1, 65), False, key=lambda steps: not _runs(64 * steps))


def _native_bytes(arch):
    """Read with MicroPython's own mpy-tool."""
    source = rv32.micropython_source()
    spec = importlib.util.spec_from_file_location("mpy_tool", source / "tools" / "mpy-tool.py")
    tool = importlib.util.module_from_spec(spec)
    with mock.patch.object(sys, "path", [str(source / "py"), *sys.path]):
        spec.loader.exec_module(tool)
    tool.config.native_arch = tool.MP_NATIVE_ARCH_NONE
    tool.global_qstrs = tool.GlobalQStrList()

    def size(code):
        own = 0 if code.code_kind == tool.MP_CODE_BYTECODE else len(code.fun_data)
        return own + sum(map(size, code.children))

    total = 0
    with tempfile.TemporaryDirectory() as folder:
        for content in firmware.build(arch).values():
            Path(folder, "module.mpy").write_bytes(content)
            total += size(tool.read_mpy(f"{folder}/module.mpy").raw_code)
    return total


def measure(details):
    details["most_pixels"] = most_pixels = _most_pixels()
    # With memory to spare the firmware keeps more loaded, so a large heap is only the fallback.
    live_bytes, standin_bytes = _live_bytes(1024, HEAP_KB if most_pixels >= 1024 else 4 * HEAP_KB)
    return [
        Row(
            "Live heap: 1024 pixels, an effect, two clients",
            live_bytes,
            "bytes",
            at_most=80 * 1024,
            note=f"stand-ins: {standin_bytes / 1024:.0f} KB more",
        ),
        Row(f"Longest strip that does so in {HEAP_KB} KB", most_pixels, "pixels", at_least=1024),
        Row("Native code, Xtensa", _native_bytes("xtensawin") / 1024, "KB"),
        Row("Native code, RV32", _native_bytes("rv32imc") / 1024, "KB"),
    ]
