"""Finds a MicroPython for this computer, and learns what it runs."""

import functools
import importlib.util
import subprocess
import sys
from dataclasses import dataclass

from ws28xx_tools import firmware
from ws28xx_tools.errors import UserError
from ws28xx_tools.simulator.true_memory import build

_RUN_WHEEL = "import sys, micropython_unix; sys.exit(micropython_unix.main())"


@dataclass(frozen=True)
class Interpreter:
    command: tuple[str, ...]
    arch: str
    bits: int
    true_memory: bool = False


@functools.cache
def true_memory_interpreter() -> Interpreter:
    return Interpreter((str(build.program()),), "x86", 32, true_memory=True)


@functools.cache
def find_interpreter(program: str | None = None) -> Interpreter:
    """That program, or else the MicroPython that is installed with this package."""
    if program is None and importlib.util.find_spec("micropython_unix") is None:
        raise UserError(
            "MicroPython has no wheel for this system. Use Linux (WSL will do), "
            "or name a build of MicroPython's unix port with --micropython"
        )
    command = (program,) if program else (sys.executable, "-c", _RUN_WHEEL)
    name = program or "MicroPython"
    question = "import sys; print(sys.implementation._mpy)"
    try:
        answer = subprocess.run(
            [*command, "-c", question], stdin=subprocess.DEVNULL, capture_output=True, timeout=60
        )
        arch = firmware.arch_of(int(answer.stdout))
    except OSError as error:
        raise UserError(f"Cannot run {name}: {error.strerror}") from None
    except (ValueError, subprocess.TimeoutExpired):
        raise UserError(f"{name} does not answer as MicroPython's unix port does") from None
    if arch is None:
        raise UserError(
            f"{name} cannot run viper code on this processor, and the firmware needs it. "
            "Use an x86 computer, or an x86-64 Python under emulation"
        )
    return Interpreter(command, arch, 64 if arch == "x64" else 32)
