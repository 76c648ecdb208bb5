"""Runs an effect in this computer's MicroPython, and tells what it paints and costs."""

import contextlib
import json
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ws28xx_board.system import budget
from ws28xx_tools import firmware
from ws28xx_tools.errors import UserError
from ws28xx_tools.preview import checked_copy
from ws28xx_tools.simulator.interpreter import Interpreter

Frame = list[tuple[int, int, int]]

PATIENCE_S = 8.0
"""For each step. An effect that a board can run takes a fraction of that."""

# Fire's picture of 60 pixels takes 60,000 RV32 instructions: at 160 MHz and 1.5 cycles for each.
_YARDSTICK_MS = 0.57
_SCRIPT = Path(__file__).with_name("on_micropython.py")


class Mistake(UserError):
    """What is wrong with the effect. It begins with the line, where that is known."""


@dataclass(frozen=True)
class Setting:
    pixels: int = 60
    palette: str = "Default"
    rgb: int = 0xFF8800
    intensity: int = 50
    moments_ms: Sequence[int] = ()


@dataclass(frozen=True)
class Outcome:
    name: str
    frames: list[Frame]
    times_fire: float
    board_ms: float
    allowed_ms: int
    board_bytes: int
    unknown_palette: str | None


def run(interpreter: Interpreter, source: str, setting: Setting) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="ws28xx-") as name:
        folder = Path(name)
        _lay_out_firmware(folder, interpreter.arch)
        (folder / "effect.txt").write_bytes(source.encode())
        job = asdict(setting) | {"checked": checked_copy.of(source)}
        (folder / "job.json").write_bytes(json.dumps(job, ensure_ascii=False).encode())
        said = _listen(interpreter, folder)
    facts = {key: value for line in said for key, value in line.items()}
    if "done" not in facts:
        raise Mistake(facts.get("mistake", "it does not come to an end, or stops MicroPython"))
    header = {
        "held_bytes": facts["held_bytes"] * 32 // interpreter.bits,
        "code_size": facts["code_size"],
    }
    return Outcome(
        facts["name"],
        [_pixels(bytes.fromhex(line["frame"])) for line in said if "frame" in line],
        facts["frame_ns"] / facts["fire_ns"],
        facts["frame_ns"] / facts["yardstick_ns"] * _YARDSTICK_MS,
        facts["allowed_ms"],
        budget.for_own_effects([header]),
        facts.get("unknown_palette"),
    )


def _pixels(words: bytes) -> Frame:
    return list(zip(words[2::4], words[1::4], words[0::4], strict=True))


def _lay_out_firmware(folder: Path, arch: str) -> None:
    for path in firmware.SOURCE.rglob("*.py"):
        copy = folder / path.relative_to(firmware.SOURCE.parent)
        copy.parent.mkdir(parents=True, exist_ok=True)
        source = path.read_text(encoding="utf-8")
        if path.parent.name == "effects" and "@micropython.viper" in source:
            copy.with_suffix(".mpy").write_bytes(firmware.compile_module(source, path.name, arch))
        else:
            copy.write_text(source, encoding="utf-8")


def _listen(interpreter: Interpreter, folder: Path) -> list[dict[str, Any]]:
    """A step that takes too long gets Ctrl-C, which tells the line, and then the end."""
    said: list[dict[str, Any]] = []
    heard = threading.Event()
    with subprocess.Popen(
        [*interpreter.command, "-X", "heapsize=4M", _SCRIPT],
        cwd=folder,
        env=os.environ | {"MICROPYPATH": str(folder)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:

        def read() -> None:
            for line in process.stdout or ():
                if line.startswith(b'{"'):
                    with contextlib.suppress(ValueError):  # The effect may print anything.
                        said.append(json.loads(line))
                        heard.set()
            heard.set()

        reader = threading.Thread(target=read, daemon=True)
        reader.start()
        try:
            while reader.is_alive() and heard.wait(PATIENCE_S):
                heard.clear()
                reader.join(0.05)
            process.send_signal(signal.SIGINT)
            reader.join(PATIENCE_S / 4)
        finally:
            process.kill()
            reader.join()
    return said
