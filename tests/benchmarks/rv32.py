"""Run MicroPython code on RV32, the ESP32-C3's instruction set, and count its instructions.

    from tests.benchmarks import rv32
    print(rv32.run('''
    from counter import instructions
    from ws28xx_board.effects import names
    print(instructions(names))
    '''))

or `python -m tests.benchmarks.rv32 SCRIPT.py`. The first call builds MicroPython's QEMU port from
Debian's packages, which takes a few minutes. The board's flash is a littlefs image with the
firmware compiled as for a C3. on_board/c3.py stands in for the hardware that `Board` needs.
"""

import fcntl
import functools
import hashlib
import inspect
import os
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from tests.support.linked import Translator
from tests.support.micropython import unlinked_files
from ws28xx_tools import firmware
from ws28xx_tools.usb.partitions import Partition
from ws28xx_tools.usb.volume import BLOCK_BYTES, Volume

ROOT = Path(__file__).parents[2]
ON_BOARD = Path(__file__).with_name("on_board")
PORT = Path(__file__).with_name("qemu_port")
CACHE = (ROOT / ".cache" / "debian").resolve().with_name("rv32")  # Checkouts may share a cache.
# An ESP32's heap, and what it keeps elsewhere: native code, asyncio, and the harness.
HEAP_BYTES = 112_000 + (19 + 9 + 12) * 1024
FLASH_ADDRESS = 0x81000000  # In QEMU's memory, past all that MicroPython uses.
ARCH = "rv32imc"
BLOCKS = 512
_DEFINES = f"-D{FLASH_ADDRESS=}u -D{BLOCK_BYTES=} -D{BLOCKS=}"

_BOOT = """
import flash, sys, vfs
from machine import reset
try:
    vfs.mount(vfs.VfsLfs2(flash, mtime=False), "/")
    sys.path.append("slot_a")
    print("<begin>")
    import script
    print("<end>")
except BaseException as error:
    sys.print_exception(error)
reset()
"""


def _unpack(*arguments: str, **environment: str) -> Path:
    command = [str(ROOT / "scripts" / "unpack-debian"), *arguments]
    return Path(subprocess.check_output(command, env=os.environ | environment, text=True).strip())


def micropython_source() -> Path:
    return _unpack("--source", "micropython-source", "micropython")


@functools.cache
def set_up() -> Path:
    """Fetch QEMU and build MicroPython for it, unless that is done. Returns the program."""
    recipe = [HEAP_BYTES, _DEFINES, inspect.getsource(_build)]
    recipe += [path.read_text() for path in sorted(PORT.iterdir())]
    program = CACHE / hashlib.sha256(repr(recipe).encode()).hexdigest()[:12] / "firmware.elf"
    CACHE.mkdir(parents=True, exist_ok=True)
    with CACHE.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _unpack("--command", "qemu-system-riscv32", "qemu", "qemu-system-riscv")
        if not program.exists():
            shutil.rmtree(program.parent, ignore_errors=True)
            _build(program.parent)
    return program


def _build(folder: Path) -> None:
    # The compiler starts programs of its own on the computer's libc, so it has to be an old one.
    packages = "gcc-riscv64-unknown-elf", "picolibc-riscv64-unknown-elf"
    root = _unpack("rv32-gcc", *packages, DEBIAN_SUITE="bookworm")
    libraries = folder / "libraries"
    libraries.mkdir(parents=True)
    for name in ("gmp", "isl", "mpc", "mpfr", "zstd"):
        for library in root.glob(f"usr/lib/*/lib{name}.so*"):
            (libraries / library.name).symlink_to(library)
    # Picolibc's specs name the place where Debian would install it.
    specs = next(root.rglob("picolibc.specs")).read_text().replace("/usr/", f"{root}/usr/")
    (folder / "picolibc.specs").write_text(specs)

    print("Building MicroPython for RV32", file=sys.stderr)
    tool = root / "usr" / "bin" / "riscv64-unknown-elf-"
    make = subprocess.run(
        [
            *("make", f"-j{os.cpu_count()}", "-C", micropython_source() / "ports" / "qemu"),
            *("BOARD=VIRT_RV32", "RV32_ARCH=rv32imac", f"BUILD={folder}"),
            *("FROZEN_MANIFEST=", "MICROPY_MPYCROSS=true", "MICROPY_MPYCROSS_DEPENDENCY="),
            *("MICROPY_VFS_LFS2=1", f"MICROPY_HEAP_SIZE={HEAP_BYTES}"),
            *(f"CC={tool}gcc -misa-spec=2.2", f"AS={tool}as -misa-spec=2.2"),
            *(f"CROSS_COMPILE={tool}", f"PICOLIBC_SPECS={folder}/picolibc.specs"),
            f"PYTHON={sys.executable}",
            f"CFLAGS_EXTRA=-DMP_CONFIGFILE='<{PORT}/config.h>' {_DEFINES}",
            f"USER_C_MODULES={PORT.parent}",
        ],
        env=os.environ | {"LD_LIBRARY_PATH": str(libraries)},
        capture_output=True,
        text=True,
    )
    if make.returncode:
        raise RuntimeError(f"MicroPython did not build for RV32:\n{make.stderr[-4000:]}")


@functools.cache
def _flash_files() -> dict[str, bytes]:
    sources = {path.stem: path for path in ON_BOARD.glob("*.py")}
    for name in ("__init__", "core", "event", "funcs", "lock", "stream"):
        sources[f"asyncio/{name}"] = micropython_source() / "extmod" / "asyncio" / f"{name}.py"
    slot = {f"slot_a/{name}": content for name, content in firmware.build(ARCH).items()}
    return slot | {
        f"{name}.mpy": _compiled(path.read_text(), path.name) for name, path in sources.items()
    }


def _compiled(source: str, name: str) -> bytes:
    if "from ws28xx_board" in source:
        source = "import c3\n" + Translator()(source)
    return firmware.compile_module(source, name, ARCH)


def _flash_image(files: dict[str, bytes]) -> bytes:
    # As `ws28xx flash` lays it out, for the layout decides what an import costs.
    image = bytearray(b"\xff" * BLOCK_BYTES * BLOCKS)
    for offset, content in Volume.create(Partition(0, 0, len(image), b"vfs"), files):
        image[offset : offset + len(content)] = content
    return bytes(image)


def run(code: str, files: dict[str, bytes] | None = None, timeout_s: float = 600) -> str:
    """What `code` prints. `files` are added to the flash, or replace what is there."""
    program = set_up()
    script = _compiled(textwrap.dedent(code), "script.py")
    flash = _flash_files() | {"script.mpy": script} | (files or {})
    with tempfile.NamedTemporaryFile() as image:
        image.write(_flash_image(flash))
        image.flush()
        qemu = subprocess.Popen(
            [
                *(ROOT / ".cache" / "bin" / "qemu-system-riscv32", "-machine", "virt"),
                *("-bios", "none", "-display", "none", "-monitor", "none", "-nic", "none"),
                *("-semihosting", "-icount", "shift=0", "-serial", "stdio", "-kernel", program),
                *("-device", f"loader,file={image.name},addr={FLASH_ADDRESS},force-raw=on"),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        with qemu:
            try:
                # Ctrl-A opens the raw REPL and Ctrl-D runs the text. The UART may lose the
                # first bytes while it starts, so blank lines go ahead.
                typed = b"\r" * 32 + b"\x01" + _BOOT.encode() + b"\x04"
                output = qemu.communicate(typed, timeout_s)[0].decode().replace("\r\n", "\n")
            finally:
                qemu.kill()
    printed, ended, _ = output.split("<begin>\n", 1)[-1].partition("<end>\n")
    if not ended:
        raise RuntimeError(f"The code failed on RV32:\n{printed}")
    return printed


def run_unlinked(code: str, files: dict[str, bytes] | None = None) -> str:
    """As `run`, with the firmware's modules as they are in the source."""
    script = firmware.compile_module(textwrap.dedent(code), "script.py", ARCH)
    modules = {f"slot_a/{name}": content for name, content in unlinked_files(ARCH).items()}
    return run("", modules | {"script.mpy": script} | (files or {}))


if __name__ == "__main__":
    print(run(Path(sys.argv[1]).read_text()), end="")
