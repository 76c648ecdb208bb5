"""Run MicroPython code on RV32, the ESP32-C3's instruction set, and count its instructions.

    from tests.benchmarks import rv32
    print(rv32.run('''
    from counter import instructions
    from ws28xx_board.effects import names
    print(instructions(names))
    '''))

or `python -m tests.benchmarks.rv32 SCRIPT.py`. The first call builds MicroPython's QEMU port from
Debian's packages, which takes a few minutes. The board's flash is a littlefs image with the
firmware compiled as for a C3. There is no asyncio, socket, `esp32` or `network`.
"""

import fcntl
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from littlefs import LittleFS

from tests.benchmarks.images import ROOT, board_files, compile_source

BUILD = ROOT / ".cache" / "rv32"
HEAP_BYTES = 320 * 1024  # Native code lives in the heap here, unlike on an ESP32.
FLASH_ADDRESS = 0x81000000  # In QEMU's memory, past all that MicroPython uses.
BLOCK_BYTES = 4096
BLOCKS = 512

_BOOT = f"""
import sys, uctypes, vfs
class Flash:
    data = memoryview(uctypes.bytearray_at({FLASH_ADDRESS}, {BLOCK_BYTES * BLOCKS}))
    def readblocks(self, block, buffer, offset):
        offset += block * {BLOCK_BYTES}
        buffer[:] = self.data[offset : offset + len(buffer)]
    def writeblocks(self, block, buffer, offset):
        offset += block * {BLOCK_BYTES}
        self.data[offset : offset + len(buffer)] = buffer
    def ioctl(self, request, argument):
        return {BLOCKS} if request == 4 else {BLOCK_BYTES} if request == 5 else 0
try:
    vfs.mount(vfs.VfsLfs2(Flash(), mtime=False), "/")
    print("<begin>")
    import script
    print("<end>")
except BaseException as error:
    sys.print_exception(error)
sys.modules.pop("machine", None)
import machine
machine.reset()
"""


def _unpack(*arguments: str, **environment: str) -> Path:
    command = [str(ROOT / "scripts" / "unpack-debian"), *arguments]
    return Path(subprocess.check_output(command, env=os.environ | environment, text=True).strip())


def set_up() -> Path:
    """Fetch QEMU and build MicroPython for it, unless that is done. Returns the program."""
    BUILD.mkdir(parents=True, exist_ok=True)
    program = BUILD / "firmware.elf"
    with (BUILD / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _unpack("--command", "qemu-system-riscv32", "qemu", "qemu-system-riscv")
        if not program.exists():
            _build()
    return program


def _build() -> None:
    # The compiler starts programs of its own on the computer's libc, so it has to be an old one.
    packages = "gcc-riscv64-unknown-elf", "picolibc-riscv64-unknown-elf"
    root = _unpack("rv32-gcc", *packages, DEBIAN_SUITE="bookworm")
    source = _unpack("--source", "micropython-source", "micropython")
    libraries = BUILD / "libraries"
    libraries.mkdir(exist_ok=True)
    for name in ("gmp", "isl", "mpc", "mpfr", "zstd"):
        for library in root.glob(f"usr/lib/*/lib{name}.so*"):
            (libraries / library.name).unlink(missing_ok=True)
            (libraries / library.name).symlink_to(library)
    # Picolibc's specs name the place where Debian would install it.
    specs = next(root.rglob("picolibc.specs")).read_text().replace("/usr/", f"{root}/usr/")
    (BUILD / "picolibc.specs").write_text(specs)

    print("Building MicroPython for RV32", file=sys.stderr)
    tool = root / "usr" / "bin" / "riscv64-unknown-elf-"
    make = subprocess.run(
        [
            *("make", f"-j{os.cpu_count()}", "-C", f"{source}/ports/qemu", "BOARD=VIRT_RV32"),
            *("FROZEN_MANIFEST=", "MICROPY_MPYCROSS=true", "MICROPY_MPYCROSS_DEPENDENCY="),
            *("RV32_ARCH=rv32imac", "MICROPY_VFS_LFS2=1", f"MICROPY_HEAP_SIZE={HEAP_BYTES}"),
            *(f"CC={tool}gcc -misa-spec=2.2", f"AS={tool}as -misa-spec=2.2"),
            *(f"CROSS_COMPILE={tool}", f"PICOLIBC_SPECS={BUILD}/picolibc.specs"),
            *(f"BUILD={BUILD}", f"PYTHON={sys.executable}"),
            # The port has no calendar, and littlefs never asks for it with mtime=False.
            "LIBS=-Wl,--defsym=mp_hal_time_ns=0",
        ],
        env=os.environ | {"LD_LIBRARY_PATH": str(libraries)},
        capture_output=True,
        text=True,
    )
    if make.returncode:
        raise RuntimeError(f"MicroPython did not build for RV32:\n{make.stderr[-4000:]}")


def _flash_image(files: dict[str, bytes]) -> bytes:
    flash = LittleFS(block_size=BLOCK_BYTES, block_count=BLOCKS, disk_version=0x20000)
    for name, content in files.items():
        if "/" in name:
            flash.makedirs(name.rpartition("/")[0], exist_ok=True)
        with flash.open(name, "wb") as file:
            file.write(content)
    return bytes(flash.context.buffer)


def run(code: str, files: dict[str, bytes] | None = None, timeout_s: float = 600) -> str:
    """What `code` prints. `files` are added to the flash, or replace what is there."""
    program = set_up()
    flash = board_files("rv32imc") | {"script.mpy": compile_source(code, "rv32imc")} | (files or {})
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


if __name__ == "__main__":
    print(run(Path(sys.argv[1]).read_text()), end="")
