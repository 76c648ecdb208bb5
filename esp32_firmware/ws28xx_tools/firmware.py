"""Compiles `ws28xx_board`, and lays out the filesystem of a fresh board."""

import functools
import json
import re
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import mpy_cross

import ws28xx_board
from ws28xx_tools.errors import UserError

SOURCE = Path(ws28xx_board.__file__).parent
LAUNCHER = SOURCE / "launcher.py"
SLOTS = ("slot_a", "slot_b")
SETTINGS_FILE = "settings.json"


def build(arch: str) -> dict[str, bytes]:
    """The files of one firmware slot, such as `ws28xx_board/app.mpy`, for mpy-cross's `-march`."""
    files = {}
    for path in sorted(SOURCE.rglob("*.py")):
        if path != LAUNCHER:
            name = path.relative_to(SOURCE)
            compiled = _compile(path.read_text(encoding="utf-8"), name.as_posix(), arch)
            files[f"{SOURCE.name}/{name.with_suffix('.mpy').as_posix()}"] = compiled
    return files


def flash_files(arch: str, settings: Mapping[str, Any]) -> dict[str, bytes]:
    """Every file of a fresh board, by its path."""
    return {
        "main.py": LAUNCHER.read_text(encoding="utf-8").encode(),
        "slot.json": json.dumps({"format": 1, "slot": SLOTS[0]}).encode(),
        **{f"{SLOTS[0]}/{name}": content for name, content in build(arch).items()},
        SETTINGS_FILE: encode_settings(settings),
    }


def encode_settings(settings: Mapping[str, Any]) -> bytes:
    # Not as \u escapes: MicroPython's json does not join surrogate pairs, which emoji need.
    return json.dumps(settings, ensure_ascii=False).encode()


@functools.cache
def _compile(source: str, name: str, arch: str) -> bytes:
    # What is only there for mypy would cost heap on the board. Line numbers stay as they are.
    source = re.sub(r"(?m)^TYPE_CHECKING = False$", "", source)
    source = re.sub(r"(?m)^( *)if TYPE_CHECKING:", r"\1if False:", source)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "module.py").write_text(source, encoding="utf-8")
        process = mpy_cross.run(
            f"-march={arch}", "-s", name, "module.py", cwd=folder, stderr=subprocess.PIPE
        )
        _, complaint = process.communicate()
        if process.returncode:
            raise UserError(f"{name} does not compile for {arch}:\n{complaint.decode().strip()}")
        return Path(folder, "module.mpy").read_bytes()
