"""ESP-IDF's partition table, as far as it decides where MicroPython keeps its files."""

import hashlib
import struct
from typing import NamedTuple

TABLE_OFFSET = 0x8000
TABLE_BYTES = 0xC00
APP = 0

_ENTRY = struct.Struct("<2sBBII16s4x")
_MAGIC = b"\xaa\x50"
_CHECKSUM_MAGIC = b"\xeb\xeb" + b"\xff" * 14
_DATA, _FAT = 1, 0x81  # MicroPython gives its littlefs partition the subtype of FAT.


class Partition(NamedTuple):
    kind: int
    offset: int
    size: int
    label: bytes


def parse(table: bytes) -> list[Partition]:
    found = []
    for magic, kind, _, offset, size, label in _ENTRY.iter_unpack(table.ljust(TABLE_BYTES)):
        if magic != _MAGIC:
            break
        found.append(Partition(kind, offset, size, label.rstrip(b"\0")))
    return found


def filesystem(table: bytes, flash_bytes: int) -> Partition | None:
    """The `vfs` partition. With none in the table, MicroPython takes the rest of the flash."""
    listed = parse(table)
    end = max((partition.offset + partition.size for partition in listed), default=flash_bytes)
    rest = Partition(_DATA, end, flash_bytes - end, b"vfs")
    found = next((partition for partition in listed if partition.label == b"vfs"), rest)
    return found if found.size > 0 and found.offset + found.size <= flash_bytes else None


def including(table: bytes, vfs: Partition) -> bytes:
    """The table with that partition listed, so that it no longer depends on the flash's size."""
    listed = parse(table)
    if vfs in listed:
        return table
    entries = table[: len(listed) * _ENTRY.size]
    entries += _ENTRY.pack(_MAGIC, vfs.kind, _FAT, vfs.offset, vfs.size, vfs.label)
    checksum = hashlib.md5(entries, usedforsecurity=False).digest()
    return (entries + _CHECKSUM_MAGIC + checksum).ljust(TABLE_BYTES, b"\xff")
