"""A main.py for the simulated board: it mounts `littlefs.img` as an ESP32 would, and boots that."""

import os

import vfs

_BLOCK_BYTES = 4096
_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6


class Partition:
    def __init__(self, path):
        self._blocks = os.stat(path)[6] // _BLOCK_BYTES
        self._file = open(path, "r+b")._file  # noqa: SIM115 (past the stand-in's log of writes)

    def readblocks(self, block, buffer, offset=0):
        self._file.seek(block * _BLOCK_BYTES + offset)
        self._file.readinto(buffer)

    def writeblocks(self, block, buffer, offset=0):
        self._file.seek(block * _BLOCK_BYTES + offset)
        self._file.write(buffer)

    def ioctl(self, request, block):
        if request == _ERASE:
            for offset in range(0, _BLOCK_BYTES, 64):
                self.writeblocks(block, b"\xff" * 64, offset)
        return {_BLOCK_COUNT: self._blocks, _BLOCK_SIZE: _BLOCK_BYTES}.get(request, 0)


filesystem = vfs.VfsLfs2(Partition("littlefs.img"))
vfs.umount("/")
vfs.mount(filesystem, "/")
execfile("main.py", {"__name__": "__main__"})  # noqa: F821
