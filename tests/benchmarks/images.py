"""The files that a benchmark's MicroPython imports: the shipped firmware, and on_board/."""

import subprocess
import tempfile
import textwrap
from pathlib import Path

import mpy_cross

from ws28xx_tools import firmware

ROOT = Path(__file__).parents[2]
ON_BOARD = Path(__file__).with_name("on_board")


def compile_source(code: str, arch: str) -> bytes:
    """The .mpy file for a text of MicroPython code."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "script.py").write_text(textwrap.dedent(code))
        subprocess.run([mpy_cross.mpy_cross, f"-march={arch}", "script.py"], cwd=folder, check=True)
        return Path(folder, "script.mpy").read_bytes()


def board_files(arch: str) -> dict[str, bytes]:
    """The compiled firmware, and beside it the modules of on_board/."""
    return firmware.build(arch) | {path.name: path.read_bytes() for path in ON_BOARD.glob("*.py")}
