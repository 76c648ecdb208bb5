"""Compiles `ws28xx_board`, and lays out the filesystem of a fresh board."""

import functools
import hashlib
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import mpy_cross

import ws28xx_board
from ws28xx_tools.errors import UserError
from ws28xx_tools.linker.program import Program

SOURCE = Path(ws28xx_board.__file__).parent
LAUNCHER = SOURCE / "launcher.py"
SLOTS = ("slot_a", "slot_b")
SETTINGS_FILES = ("settings.json", "settings.bak")
SOC_ARCHS = {
    "esp32": "xtensawin",
    "esp32s2": "xtensawin",
    "esp32s3": "xtensawin",
    "esp32c3": "rv32imc",
    "esp32c6": "rv32imc",
}

_ARCHS = {1: "x86", 2: "x64", 10: "xtensawin", 11: "rv32imc"}  # MicroPython's numbers for them


def soc_id(typed: str) -> str:
    """`esp32c3` for ESP32-C3, or for just C3."""
    return "esp32" + re.sub(r"[-_\s]", "", typed.lower()).removeprefix("esp32") if typed else ""


def arch_of(mpy: int) -> str | None:
    """mpy-cross's `-march` for a MicroPython with this `sys.implementation._mpy`."""
    return _ARCHS.get(mpy >> 10 & 0xF)


def sources() -> dict[str, str]:
    """The source of each module but the launcher, by its full name."""
    paths = sorted(path for path in SOURCE.rglob("*.py") if path.name != LAUNCHER.name)
    names = [".".join(path.relative_to(SOURCE.parent).with_suffix("").parts) for path in paths]
    return {
        name.removesuffix(".__init__"): path.read_text(encoding="utf-8")
        for name, path in zip(names, paths, strict=True)
    }


def linked() -> Program:
    return _link(tuple(sources().items()))


@functools.cache
def _link(modules: tuple[tuple[str, str], ...]) -> Program:
    return Program(dict(modules))


def build(arch: str) -> dict[str, bytes]:
    """The files of one firmware slot, such as `ws28xx_board/app.mpy`, for mpy-cross's `-march`."""
    folder = os.environ.get("WS28XX_BUILD_CACHE")  # for tests, which start many processes
    if not folder:
        return dict(_files(linked(), arch))
    tools = [path.read_text() for path in sorted(Path(__file__).with_name("linker").glob("*.*"))]
    key = hashlib.sha256(repr([arch, sources(), tools, mpy_cross.__file__]).encode()).hexdigest()
    path = Path(folder, key)
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps({k: v.hex() for k, v in _files(linked(), arch).items()}))
        draft.replace(path)
    return {name: bytes.fromhex(text) for name, text in json.loads(path.read_text()).items()}


@functools.cache
def _files(program: Program, arch: str) -> dict[str, bytes]:
    return program.files(lambda source, name: compile_module(source, name, arch))


def build_for(mpy: int) -> dict[str, bytes]:
    """As `build`, for the MicroPython whose `sys.implementation._mpy` is given."""
    arch = arch_of(mpy)
    if arch is None:
        raise UserError("The board's MicroPython runs on a processor that ws28xx does not support")
    # Only a file with machine code carries the minor version.
    header = compile_module("@micropython.viper\ndef f(): pass", "probe.py", arch)
    if (header[1], header[2] & 3) != (mpy & 0xFF, mpy >> 8 & 3):
        raise UserError(
            "The board's MicroPython cannot load what this version of ws28xx compiles. "
            "Use `ws28xx flash` over USB, which replaces both and keeps the settings"
        )
    return build(arch)


def digest(files: Mapping[str, bytes]) -> str:
    """The hash of a slot, as `update_commit` takes it."""
    names = sorted(files, key=lambda name: name.split("/"))  # as the board walks its folders
    parts = (f"{name}\0{len(files[name])}\0".encode() + files[name] for name in names)
    return hashlib.sha256(b"".join(parts)).hexdigest()


def flash_files(arch: str, settings: Mapping[str, Any]) -> dict[str, bytes]:
    """Every file of a fresh board, by its path."""
    return {
        "main.py": LAUNCHER.read_text(encoding="utf-8").encode(),
        "slot.json": json.dumps({"format": 1, "slot": SLOTS[0]}).encode(),
        **{f"{SLOTS[0]}/{name}": content for name, content in build(arch).items()},
        SETTINGS_FILES[0]: encode_settings(settings),
    }


def encode_settings(settings: Mapping[str, Any]) -> bytes:
    return json.dumps(settings, ensure_ascii=False).encode()


@functools.cache
def compile_module(source: str, name: str, arch: str) -> bytes:
    """The .mpy of one module. `name` is what its tracebacks show."""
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
