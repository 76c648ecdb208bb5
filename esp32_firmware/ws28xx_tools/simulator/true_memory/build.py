"""Builds the true-memory MicroPython from Debian's source, once for each version of `variant`."""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import mpy_cross

from ws28xx_tools.errors import UserError

_CHECKOUT = Path(__file__).parents[4]
_UNPACK = _CHECKOUT / "scripts" / "unpack-debian"
_VARIANT = Path(__file__).with_name("variant")
# What the ESP32's image has and this build lacks. A name in these costs a board no heap.
_ESP32_SOURCES = (
    "ports/esp32/*.[ch]",
    "ports/esp32/modules/*.py",
    "extmod/machine_[abips]*.c",
    "extmod/machine_[uw]*.c",
    "extmod/mod[bcfmnow]*.c",
    "extmod/modtls_mbedtls.c",
    "extmod/vfs_fat*.c",
    "py/modthread.c",
)


def program() -> Path:
    """The interpreter, which is built first if need be. That takes about a minute."""
    import fcntl

    if sys.platform != "linux" or platform.machine() != "x86_64" or not _UNPACK.exists():
        raise UserError("True memory needs Linux on x86-64, and a checkout after scripts/setup")
    recipe = b"".join(path.read_bytes() for path in (Path(__file__), *sorted(_VARIANT.iterdir())))
    folder = _CHECKOUT / ".cache" / "bin"
    built = folder / f"micropython-true-memory-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if not built.exists():
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / ".true-memory.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not built.exists():
                _build(built)
    return built


def _run(*command: str | Path, **environment: str) -> str:
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise UserError(f"The true-memory MicroPython cannot be built:\n{done.stderr[-4000:]}")
    return done.stdout.strip()


def _build(built: Path) -> None:
    if missing := [tool for tool in ("gcc", "make") if not shutil.which(tool)]:
        raise UserError(f"Building the true-memory MicroPython needs {' and '.join(missing)}")
    print("Building the true-memory MicroPython", file=sys.stderr)
    source = Path(_run(_UNPACK, "--source", "micropython-source", "micropython"))
    # An old libc, which any newer compiler can link.
    libc = _run(_UNPACK, "libc-i386", "libc6-dev-i386", "lib32gcc-12-dev", DEBIAN_SUITE="bookworm")
    libraries = f"{libc}/usr/lib32", f"{libc}/usr/lib/gcc/x86_64-linux-gnu/12/32"
    compiler = f"gcc -m32 --sysroot={libc} -isystem {libc}/usr/include/x86_64-linux-gnu"
    with tempfile.TemporaryDirectory() as work:
        names = "".join(f'"{name}",\n' for name in _esp32_names(source))
        Path(work, "esp32_names.h").write_text(names, encoding="utf-8")
        _run(
            *("make", f"-j{os.cpu_count()}", "-C", source / "ports" / "unix"),
            *(f"VARIANT_DIR={_VARIANT}", f"BUILD={work}", f"PYTHON={sys.executable}"),
            f"CC={compiler} {' '.join(f'-B{folder}' for folder in libraries)}",
            "MICROPY_MPYCROSS_DEPENDENCY=",
            MICROPY_MPYCROSS=mpy_cross.mpy_cross,
        )
        Path(shutil.copy(Path(work, "micropython"), built.with_suffix(".new"))).replace(built)


def _esp32_names(source: Path) -> list[str]:
    names: set[str] = set()
    for path in (path for pattern in _ESP32_SOURCES for path in source.glob(pattern)):
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".py":
            code = re.sub(r'(?s)""".*?"""|#[^\n]*|"[^"\n]* [^"\n]*"', "", text)
            names.update(re.findall(r"\b[A-Za-z_]\w*", code))
        else:
            names.update(re.findall(r"MP_QSTR_(\w+)", text))
    return sorted(names)


if __name__ == "__main__":
    try:
        print(program())
    except UserError as error:
        sys.exit(str(error))
