"""The release that users have, taken from git history: its tree, its command and its firmware.

with ReleasedBoard([strip("Shelf", pixels=3)], bits=32) as board:
    released_command("status", f"{board.host}:{board.port}", "--key", board.key)
"""

import functools
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from tests.support.board_base import KEY, strip
from tests.support.simulated_board import SimulatedBoard

COMMIT = "0efca09"
KNOWN_VIOLATIONS = ("float", "heap")
ROOT = Path(__file__).parents[2]


@functools.cache
def released_tree():
    """A folder with every file of the release. It is shared, so leave it as it is."""
    tree = ROOT / ".cache" / f"release-{COMMIT}"
    if not tree.exists():
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True)
        assert archive.returncode == 0, f"This clone lacks {COMMIT}. Run `git fetch --unshallow`"
        tree.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=tree.parent) as folder:
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
                tar.extractall(Path(folder, "tree"), filter="data")
            Path(folder, "tree").rename(tree)
    return tree


def released_python(*arguments, stdin=b""):
    """Run Python with the release's packages in place of ours."""
    tree = released_tree()
    environment = os.environ | {"PYTHONPATH": f"{tree / 'esp32_firmware'}{os.pathsep}{tree}"}
    environment.pop("WS28XX_KEY", None)
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=tree, env=environment, input=stdin, capture_output=True)


def released_command(*words, status=0):
    """Run the release's `ws28xx`. Give what it printed, after checking its exit status."""
    result = released_python("-m", "ws28xx_tools", *words)
    printed = (result.stdout + result.stderr).decode()
    assert result.returncode == status, printed
    return printed


_FLASH = """
import json, pickle, sys
from ws28xx_board.settings.validate import validate
from ws28xx_tools import firmware
arch, soc, settings = json.load(sys.stdin)
pickle.dump(firmware.flash_files(arch, validate(settings, soc)[0]), sys.stdout.buffer)
"""


def released_flash(arch, soc, settings):
    """Every file of a board that the release has just flashed, by its path."""
    result = released_python("-c", _FLASH, stdin=json.dumps([arch, soc, settings]).encode())
    assert result.returncode == 0, result.stderr.decode()
    return pickle.loads(result.stdout)


class ReleasedBoard(SimulatedBoard):
    """A `SimulatedBoard` that the release flashed: its main.py, its firmware, its validator."""

    def __init__(self, settings=None, **options):
        if not isinstance(settings, dict):
            settings = {"strips": [strip()] if settings is None else list(settings)}
        settings = {"name": "Test board", "api_key": KEY, **settings}
        options.setdefault("tolerated", KNOWN_VIOLATIONS)
        super().__init__({"api_key": settings["api_key"], "strips": []}, **options)
        self.translate = str  # Its modules and names are those of its source.
        simulation = self.simulation
        files = released_flash(simulation.interpreter.arch, simulation.options.soc, settings)
        shutil.rmtree(self.flash / "slot_a")
        for name, content in files.items():
            (self.flash / name).parent.mkdir(parents=True, exist_ok=True)
            (self.flash / name).write_bytes(content)
