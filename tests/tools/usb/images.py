"""Made-up MicroPython images in ESP-IDF's formats, and MicroPython's own view of a flash."""

import binascii
import hashlib
import json
import random
import struct
import tempfile
from functools import reduce
from operator import xor
from pathlib import Path

from tests.support.micropython import run_micropython

CHIP_IDS = {"esp32": 0, "esp32s2": 2, "esp32s3": 9, "esp32c3": 5, "esp32c6": 13, "esp32h2": 16}
OFFSETS = {"esp32": 0x1000, "esp32s2": 0x1000}
FILESYSTEM_OFFSET = 0x200000


def program(soc, payload):
    payload += bytes(-len(payload) % 4)
    image = struct.pack("<BBBBI", 0xE9, 1, 2, 0x20, 0x40080000)
    image += struct.pack("<B3xHBHH4xB", 0xEE, CHIP_IDS[soc], 0, 0, 0xFFFF, 1)
    image += struct.pack("<II", 0x3FFB0000, len(payload)) + payload
    image += bytes(15 - len(image) % 16) + bytes([reduce(xor, payload, 0xEF)])
    return image + hashlib.sha256(image).digest()


def micropython_bin(soc="esp32", version="1.27.0", size=150_000, board=""):
    """Laid out as ports/esp32/makeimg.py does it, with partitions-4MiBplus.csv."""
    rows = [(1, 2, 0x9000, 0x6000, b"nvs"), (1, 1, 0xF000, 0x1000, b"phy_init")]
    rows.append((0, 0, 0x10000, 0x1F0000, b"factory"))
    table = b"".join(struct.pack("<HBBII16sI", 0x50AA, *row, 0) for row in rows)
    table += b"\xeb\xeb" + b"\xff" * 14 + hashlib.md5(table).digest()
    app = f"MicroPython v{version} on 2025-12-09; {board}\0".encode()
    app += random.Random(1).randbytes(size)
    start = program(soc, b"bootloader").ljust(0x8000 - OFFSETS.get(soc, 0), b"\xff")
    return start + table.ljust(0x8000, b"\xff") + program(soc, app)


_MOUNTED = """
import binascii, json, os, vfs
image = bytearray(os.stat({path!r})[6])
with open({path!r}, "rb") as file:
    file.readinto(image)

class Flash:
    def readblocks(self, block, buffer, offset=0):
        start = block * 4096 + offset
        buffer[:] = image[start : start + len(buffer)]
    def writeblocks(self, block, buffer, offset=0):
        start = block * 4096 + offset
        assert image[start : start + len(buffer)] == b"\\xff" * len(buffer), "not erased"
        image[start : start + len(buffer)] = buffer
    def ioctl(self, request, block):
        if request == 6:
            image[block * 4096 : block * 4096 + 4096] = b"\\xff" * 4096
        return {{4: len(image) // 4096, 5: 4096}}.get(request, 0)

fs = vfs.VfsLfs2(Flash())
for name, content in {changes!r}.items():
    if "/" in name and name.split("/")[0] not in [entry[0] for entry in fs.ilistdir("/")]:
        fs.mkdir(name.split("/")[0])
    with fs.open(name, "wb") as file:
        file.write(content)

def walk(folder):
    for entry in fs.ilistdir(folder or "/"):
        path = folder + "/" + entry[0]
        if entry[1] == 0x4000:
            walk(path)
        else:
            with fs.open(path, "rb") as file:
                print(json.dumps([path[1:], binascii.hexlify(file.read()).decode()]))
walk("")
with open({path!r}, "wb") as file:
    file.write(image)
"""


def files_in(flash, changes=None):
    """Mount a flash's filesystem with MicroPython's littlefs, write `changes`, give all files."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "partition")
        path.write_bytes(flash[FILESYSTEM_OFFSET:])
        printed = run_micropython(
            _MOUNTED.format(path=str(path), changes=changes or {}), heap_kb=24_000
        )
        if changes:
            flash[FILESYSTEM_OFFSET:] = path.read_bytes()
    rows = map(json.loads, printed.splitlines())
    return {name: binascii.unhexlify(content) for name, content in rows}
