"""Runs code on real MicroPython, with the compiled firmware importable and no stand-ins."""

import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ws28xx_tools import firmware
from ws28xx_tools.simulator.interpreter import find_interpreter

ROOT = Path(__file__).parents[2]


def program(bits):
    """What `--micropython` takes for that word size. None is the installed 64-bit wheel."""
    return {32: str(ROOT / ".cache" / "bin" / "micropython32"), 64: None}[bits]


def scratch_folder():
    """It lasts as long as the process."""
    folder = Path(tempfile.mkdtemp(prefix="ws28xx-test-"))
    atexit.register(shutil.rmtree, folder)
    return folder


@functools.cache
def unlinked_files(arch):
    """The firmware compiled module by module, for tests of its parts."""
    sources = firmware.sources()
    packages = {module.rpartition(".")[0] for module in sources}
    paths = {it: it.replace(".", "/") + "/__init__" * (it in packages) for it in sources}
    return {
        f"{path}.mpy": firmware.compile_module(sources[module], f"{path}.py", arch)
        for module, path in paths.items()
    }


@functools.cache
def _compiled_firmware(arch):
    folder = scratch_folder()
    for name, content in unlinked_files(arch).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def run_micropython(code, bits=64, *, heap_kb=2048, cwd=None, stdin="", timeout_s=300):
    """Run `code` as a script and give what it printed. An exception in it fails the test.

    `import ws28xx_board.…` loads modules that are compiled one by one, and not linked. `cwd`
    defaults to an empty folder.
    For code that needs `machine`, `esp32` or `network`, use `SteppedBoard(boot=False).eval`.
    """
    interpreter = find_interpreter(program(bits))
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "script.py")
        script.write_text(code, encoding="utf-8")
        Path(folder, "flash").mkdir()
        result = subprocess.run(
            [*interpreter.command, "-X", f"heapsize={heap_kb}K", script],
            cwd=cwd or Path(folder, "flash"),
            env=os.environ | {"MICROPYPATH": f":{_compiled_firmware(interpreter.arch)}:.frozen"},
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            timeout=timeout_s,
        )
    assert result.returncode == 0, f"MicroPython failed:\n{result.stdout[-3000:]}{result.stderr}"
    return result.stdout
